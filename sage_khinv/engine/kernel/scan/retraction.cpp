#include "scan/retraction.hpp"

namespace khinv {

namespace {
constexpr int any_q = std::numeric_limits<int>::min();
}

// Makes the vectors of x the fibre's survivors from number `first` on. Returns their lowest q.
int Retraction::write_survivors(const Layout& layout, Index first, Index lanes, Batch& x) const {
    const ProductDegree& degree = layout.degree();
    int lowest_q = any_q;
    Index seen = 0;
    for (const Block* block : layout.blocks()) {
        if (seen >= first + lanes) break;
        if (!block->count[survivor] || seen + block->count[survivor] <= first) {
            seen += block->count[survivor];
            continue;
        }
        if (lowest_q == any_q) lowest_q = block->q;
        for (Index k = block->first; k < block->last; ++k) {
            const Run& run = degree.runs[degree.order[k]];
            for (Index n = first > seen ? first - seen : 0;
                 n < run.count[survivor] && seen + n < first + lanes; ++n)
                layout.write_generator(degree.order[k], degree.offsets[run.start + n], seen + n - first, x);
            seen += run.count[survivor];
        }
    }
    return lowest_q;
}

// y -= d η y, and eta -= η y if it is wanted. d_TA is triangular in q, so this is substitution.
void Retraction::clear_targets(const Layout& below, const Layout& layout, int lowest_q, Batch& y,
                               Batch* eta) {
    const RowOps& ops = y.ops();
    const Vec<const Block*>& blocks = layout.blocks();
    below.reset(solution_, ops);
    for (std::size_t b = 0; b < blocks.size();) {
        const int q = blocks[b]->q;
        bool solved = false;
        for (; b < blocks.size() && blocks[b]->q == q; ++b) {
            const Block* block = blocks[b];
            if (q < lowest_q || !block->count[target]) continue;
            targets_.reset(ops, block->count[target]);
            layout.read(y, *block, target, targets_[0], 0);
            if (targets_.is_zero(0)) continue;
            sources_.reset(ops, block->count[target]);
            ops.multiply(block->minus_inverse, targets_[0], sources_[0]);
            below.write(sources_[0], below.degree().blocks[block->partner], source, solution_);
            solved = true;
        }
        if (!solved) continue;
        resources_.poll();
        below.add_d(solution_, y);
        if (eta) below.add(solution_, *eta);
        solution_.clear();
    }
}

Rows Retraction::read_survivors(const Layout& layout, int lowest_q, const Batch& y) {
    Index size = 0;
    for (const Block* block : layout.blocks()) size += block->count[survivor];
    survivors_.reset(y.ops(), size);
    Index at = 0;
    for (const Block* block : layout.blocks()) {
        if (block->count[survivor] && block->q >= lowest_q)
            layout.read(y, *block, survivor, survivors_[0], at);
        at += block->count[survivor];
    }
    return survivors_[0];
}

// Lays out w_ in degree i, as zero.
void Retraction::start_w(const Fibre& fibre, int i, const RowOps& ops) {
    w_layout_.set(product_, fibre, i);
    w_layout_.reset(w_, ops);
}

// Leaves r w in the survivors' coordinates of w_, which has degree i. Lays out `eta` one degree down, and if
// it is wanted makes it -η w.
void Retraction::retract_w(const Fibre& fibre, int i, int lowest_q, Vectors& eta, bool wanted) {
    if (!product_.has_degree(i - 1)) return;
    eta.layout.set(product_, fibre, i - 1);
    if (wanted) eta.layout.reset(eta.batch, w_.ops());
    clear_targets(eta.layout, w_layout_, lowest_q, w_, wanted ? &eta.batch : nullptr);
}

// With v_0 = ι x and w_n = j_1 v_{n-1} + ... + j_n v_0, the new maps are j_n′ x = r w_n, and v_n = η w_n.
void Retraction::reduce(const Fibre& fibre, const Fibre* image, int i, Index panel, Space& space) {
    const Index first = panel * product_.arithmetic.panel_width;
    const Index lanes = std::min(product_.arithmetic.panel_width, space.size - first);
    const int maps = static_cast<int>(space.j.size());
    product_.arithmetic.compute(lanes, [&](const RowOps& ops) {
        v_[0].layout.set(product_, fibre, i);
        v_[0].layout.reset(v_[0].batch, ops);
        const int lowest_q = write_survivors(v_[0].layout, first, lanes, v_[0].batch);
        if (product_.has_degree(i + 1)) {
            above_.set(product_, fibre, i + 1);
            above_.reset(w_, ops);
            v_[0].layout.add_d(v_[0].batch, w_);
            clear_targets(v_[0].layout, above_, lowest_q, w_, maps ? &v_[0].batch : nullptr);
            if (!space.d.empty()) space.d[panel] = ops.pack(read_survivors(above_, lowest_q, w_), scratch_);
        }
        for (int n = 1; n <= maps; ++n) {
            const Fibre& there = n % 2 ? *image : fibre;
            start_w(there, i - n + 1, ops);
            for (int k = 1; k <= n; ++k) v_[n - k].layout.add_j(k, v_[n - k].batch, w_);
            retract_w(there, i - n + 1, lowest_q, v_[n], n < maps);
            space.j[n - 1][panel] = ops.pack(read_survivors(w_layout_, lowest_q, w_), scratch_);
        }
    });
}

// Makes w_ a chain of the product.
void Retraction::write_chain(const Fibre& fibre, const ProductChain& chain, const RowOps& ops) {
    const Scalars scalars{product_.arithmetic.characteristic};
    start_w(fibre, chain.i, ops);
    const Index first = fibre.first_summand(product_.attachment.normalised(product_.attachment.lee));
    for (const ProductChain::Summand& summand : chain.summands) {
        const Vec<Scalar>& entries = product_.old.chains[summand.chain].entries;
        for (Index k = 0; k < entries.size(); ++k)
            if (entries[k])
                ops.add_entry(w_[first + summand.place], k, 0,
                              scalars.add_product(0, entries[k], summand.value));
    }
}

// A chain is r of itself plus d η of itself. So η gives its coordinates in the pairs that a page cancels.
void Retraction::list_torsion(Index chain, const Vectors& eta, std::vector<Coordinate>& torsion) {
    const RowOps& ops = eta.batch.ops();
    for (const Block* block : eta.layout.blocks()) {
        if (!block->count[source]) continue;
        sources_.reset(ops, block->count[source]);
        eta.layout.read(eta.batch, *block, source, sources_[0], 0);
        Vec<Entry> entries;
        ops.list(sources_[0], 0, 1, 0, entries);
        for (const Entry& entry : entries)
            torsion.push_back({chain, block->q + product_.attachment.jump(), entry.row, entry.value});
    }
}

// The parts of a symmetric Lee cycle depend on each other: z_n′ = r w_n, where
// w_n = z_n + j_1 η w_{n-1} + ... + j_n η w_0. Any other chain is simply retracted.
Vec<Chain> Retraction::carry_chains(const Fibre& fibre, std::vector<Coordinate>& torsion) {
    const bool symmetric = !product_.attachment.tau.empty();
    Vec<Chain> chains;
    product_.arithmetic.compute(1, [&](const RowOps& ops) {
        chains.clear();
        torsion.clear();
        for (const ProductChain& chain : product_.factor.chains) {
            const Index n = checked(chains.size());
            Vec<Scalar>& values = chains.emplace_back(Chain{chain.i, chain.q, {}}).entries;
            if (!product_.has_degree(chain.i)) continue;
            write_chain(fibre, chain, ops);
            for (Index k = 1; symmetric && k <= n; ++k) v_[n - k].layout.add_j(k, v_[n - k].batch, w_);
            Vectors& eta = v_[symmetric ? n : 0];
            retract_w(fibre, chain.i, any_q, eta, true);
            if (product_.attachment.jump() && product_.has_degree(chain.i - 1)) list_torsion(n, eta, torsion);
            const Rows rows = read_survivors(w_layout_, any_q, w_);
            Vec<Entry> entries;
            ops.list(rows, 0, 1, 0, entries);
            values.resize(rows.size);
            for (const Entry& entry : entries) values[entry.row] = entry.value;
        }
    });
    return chains;
}

}  // namespace khinv
