#include "scan/fibre.hpp"

namespace khinv {

namespace {

// Bit k is the colour of the cell's circle k.
Index circle_colours(const Cell& cell, Colouring lambda) {
    Index c = 0;
    for (int k = 0; k < 4; ++k) c |= (lambda >> cell.edge_on[k] & 1) << k;
    return c;
}

}  // namespace

Fibre::Fibre(const Product& product, Colouring kappa) : kappa(kappa) {
    const Attachment& attachment = product.attachment;
    const Colouring given = extended(kappa, attachment.boundary);
    Colouring closed = (bit(attachment.edges) - 1) & ~extended(~Colouring{0}, attachment.boundary);
    if (attachment.reference >= 0) closed &= ~bit(attachment.reference);
    Colouring colours = 0;  // runs up through the subsets of `closed`
    do {
        const Colouring lambda = given | colours;
        const Members* members = product.factor.fibre(lambda);
        const Index old_fibre = members ? product.old.fibre(lambda) : none;
        if (old_fibre == none) continue;
        const Index first = checked(summands.size());
        for (const Member& member : *members) summands.push_back({lambda, &member, old_fibre, first, none});
    } while ((colours = (colours - closed) & closed));
}

Index Fibre::first_summand(Colouring lambda) const {
    const auto found = std::partition_point(summands.begin(), summands.end(),
                                            [&](const Summand& summand) { return summand.lambda < lambda; });
    if (found == summands.end() || found->lambda != lambda)
        throw std::logic_error("a colouring that is needed has no generators");
    return found->first;
}

void Fibre::link_to_image(const Attachment& attachment, const Fibre& image) {
    for (Index t = 0; t < summands.size(); ++t) {
        Summand& summand = summands[t];
        summand.first_image = t == summand.first ? image.first_summand(attachment.image(summand.lambda))
                                                 : summands[summand.first].first_image;
    }
}

void Layout::set(const Product& product, const Fibre& fibre, int i) {
    if (product_ == &product && fibre_ == &fibre && degree_ == &product.degree(i)) return;
    product_ = &product;
    fibre_ = &fibre;
    degree_ = &product.degree(i);
    i_ = i;
    spaces_.clear();
    sizes_.clear();
    if (places_.size() < degree_->runs.size()) places_.resize(degree_->runs.size());
    has_block_.assign(blocks_of(checked(degree_->blocks.size()), 64), 0);
    for (Index t = 0; t < fibre.summands.size(); ++t) {
        const Summand& summand = fibre.summands[t];
        const int old_i = i - product.factor.terms[summand.member->term].i;
        sizes_.push_back(product.old.size(summand.old_fibre, old_i));
        spaces_.push_back(sizes_.back() ? &product.old.space(summand.old_fibre, old_i) : nullptr);
        if (!spaces_.back()) continue;
        const Cell* cells = &degree_->cells[degree_->first_cell[summand.member->term]];
        Index row = 0;
        for (Index f : spaces_.back()->families) {
            const Cell& cell = cells[f];
            row += cell.size;
            if (cell.first_run == none) continue;
            const Index c = circle_colours(cell, summand.lambda);
            places_[cell.first_run + c] = {t, false, row - cell.size};
            // As c runs through the colours of the circles, it meets the block of every ε.
            const Index block = degree_->block_of_run[cell.first_run + c];
            has_block_[block / 64] |= bit(block);
        }
        if (product.arithmetic.characteristic != 2) set_signs(t, i);
    }
    blocks_.clear();
    for (std::size_t w = 0; w < has_block_.size(); ++w)
        for (Word left = has_block_[w]; left; left &= left - 1)
            blocks_.push_back(&degree_->blocks[64 * w + lowest_bit(left)]);
}

// A generator is the sum, over the colourings of its circles, of ω^e times a vector of the colour basis. Here
// e is the generator's own phase, less those of its two factors, and 3 for each circle of colour 0, since 1 =
// e_1 - ω e_0. The parity of e depends on λ alone, which d keeps, so only its next bit matters.
void Layout::set_signs(Index t, int i) {
    const Summand& summand = fibre_->summands[t];
    const Index term = summand.member->term;
    const Vec<Family>& families = product_->old.degree(i - product_->factor.terms[term].i).families;
    const int factor_phase = product_->factor.phase(term, summand.lambda);
    const Colouring inward = product_->attachment.inward & ~fibre_->kappa;
    for (Index f : spaces_[t]->families) {
        const Cell& cell = degree_->cells[degree_->first_cell[term] + f];
        if (cell.first_run == none) continue;
        const Index c = circle_colours(cell, summand.lambda);
        const Index matching = degree_->blocks[degree_->block_of_run[cell.first_run]].matching;
        const int e = parity(product_->matchings[matching], inward) - factor_phase -
                      product_->old.phase(families[f].matching, families[f].q, summand.lambda) +
                      3 * (degree_->runs[cell.first_run].circles - bit_count(c));
        places_[cell.first_run + c].negated = (e & 2) != 0;
    }
}

void Layout::add_d(const Batch& x, Batch& y) const {
    const RowOps& ops = x.ops();
    const Scalars scalars{product_->arithmetic.characteristic};
    for (std::size_t t = 0; t < spaces_.size(); ++t) {
        if (x.is_zero(t)) continue;
        const Summand& summand = fibre_->summands[t];
        ops.multiply(spaces_[t]->d, x[t], y[t]);
        const bool odd = (i_ - product_->factor.terms[summand.member->term].i) % 2;
        for (const Arrow& arrow : summand.member->d) {
            const Rows target = y[summand.first + arrow.place];
            if (arrow.map == Arrow::identity)
                ops.add(x[t], scalars.reduced(odd ? -arrow.value : arrow.value), target);
            else if (const Matrix* map = spaces_[t]->map(arrow.map)) ops.multiply(*map, x[t], target);
        }
    }
}

void Layout::add_j(int n, const Batch& x, Batch& y) const {
    for (std::size_t t = 0; t < spaces_.size(); ++t) {
        const Matrix* j = x.is_zero(t) ? nullptr : spaces_[t]->map(n);
        if (!j) continue;
        const Summand& summand = fibre_->summands[t];
        if (n % 2 == 0) x.ops().multiply(*j, x[t], y[t]);
        else
            for (Index place : summand.member->j) x.ops().multiply(*j, x[t], y[summand.first_image + place]);
    }
}

void Layout::add(const Batch& x, Batch& y) const {
    for (std::size_t t = 0; t < spaces_.size(); ++t)
        if (!x.is_zero(t)) x.ops().add(x[t], 1, y[t]);
}

// The ε-coordinate is the alternating sum of the c-coordinates over c ⊆ ε.
void Layout::read(const Batch& x, const Block& block, Role role, Rows y, Index at) const {
    for (Index k = block.first; k < block.last; ++k) {
        const Index r = degree_->order[k];
        const Run& run = degree_->runs[r];
        if (!run.count[role]) continue;
        Index c = 0;
        do {
            const Place& place = places_[r - run.epsilon + c];
            x.ops().gather(x[place.summand], place.row, degree_->offsets_of(run, role), run.count[role], y,
                           at, place.negated != __builtin_parity(run.epsilon ^ c));
        } while ((c = (c - run.epsilon) & run.epsilon));
        at += run.count[role];
    }
}

// The generator (g, s, ε) is the sum of the (g, s, c) over c ⊇ ε.
void Layout::write(Rows y, const Block& block, Role role, Batch& x) const {
    Index from = 0;
    for (Index k = block.first; k < block.last; ++k) {
        const Index r = degree_->order[k];
        const Run& run = degree_->runs[r];
        if (!run.count[role]) continue;
        for (Index c = run.epsilon; c < 1u << run.circles; c = (c + 1) | run.epsilon) {
            const Place& place = places_[r - run.epsilon + c];
            x.ops().scatter(y, from, degree_->offsets_of(run, role), run.count[role], x[place.summand],
                            place.row, place.negated);
        }
        from += run.count[role];
    }
}

void Layout::write_generator(Index r, Index offset, Index lane, Batch& x) const {
    const Run& run = degree_->runs[r];
    for (Index c = run.epsilon; c < 1u << run.circles; c = (c + 1) | run.epsilon) {
        const Place& place = places_[r - run.epsilon + c];
        x.ops().add_entry(x[place.summand], place.row + offset, lane, place.negated ? -1 : 1);
    }
}

}  // namespace khinv
