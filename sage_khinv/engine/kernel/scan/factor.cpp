#include "scan/factor.hpp"

namespace khinv {

namespace {

bool is_constant_on(const Arcs& arcs, Colouring lambda) {
    return std::none_of(arcs.begin(), arcs.end(),
                        [&](const auto& arc) { return (lambda >> arc[0] ^ lambda >> arc[1]) & 1; });
}

// The place of a term in a fibre, as a list that is empty if it has none.
Vec<Index> places(const Members* fibre, Index term) {
    for (Index k = 0; fibre && k < fibre->size(); ++k)
        if ((*fibre)[k].term == term) return {k};
    return {};
}

constexpr Index surgered = 0;  // the term of a band that the saddle starts from

}  // namespace

Factor::Factor(const Attachment& attachment, const State& old, const State& held,
               const Arithmetic& arithmetic, Resources& resources)
    : attachment_(attachment), old_(old), held_(held), arithmetic_(arithmetic), resources_(resources) {
    std::visit([this](const auto& piece) { build(piece); }, attachment.piece);
    const auto [low, high] = std::minmax_element(terms.begin(), terms.end(),
                                                 [](const Term& a, const Term& b) { return a.i < b.i; });
    lowest = low->i;
    highest = high->i;
}

const Members* Factor::fibre(Colouring lambda) const {
    const auto found =
        std::lower_bound(colourings_.begin(), colourings_.end(), std::pair{lambda & edges_, Index{0}});
    return found != colourings_.end() && found->first == (lambda & edges_) ? &fibres_[found->second]
                                                                           : nullptr;
}

bool Factor::admits(Index smoothing, Index layer) const {
    if (const Band* band = std::get_if<Band>(&attachment_.piece))
        return (std::count(band->layers.begin(), band->layers.end(), layer) > 0) == (smoothing == surgered);
    return layer == 0 || !std::holds_alternative<SurfaceClasses>(attachment_.piece);
}

int Factor::phase(Index term, Colouring lambda) const {
    if (const HeldSide* side = std::get_if<HeldSide>(&attachment_.piece))
        return held_.phase(terms[term].arcs, terms[term].q, restricted(lambda, side->ends));
    int saddles = 0;  // on colour 0, on the way to this smoothing
    for (std::size_t k = 0; k < sites_.size(); ++k) saddles += term >> k & 1 && !(lambda & sites_[k]);
    return saddles;
}

// Bit k of the term s is the smoothing of site k. The saddles act together with the old state's `map`.
void Factor::smooth(const std::vector<Site>& sites, int map) {
    const std::size_t n = sites.size();
    for (const auto& [a, b, c, d] : sites) edges_ |= sites_.emplace_back(bit(a) | bit(b) | bit(c) | bit(d));
    for (Index s = 0; s < 1u << n; ++s) {
        arcs.emplace_back();
        for (std::size_t k = 0; k < n; ++k) {
            const auto [a, b, c, d] = sites[k];
            arcs.back().push_back({a, s >> k & 1 ? d : b});
            arcs.back().push_back({c, s >> k & 1 ? b : d});
        }
    }
    Colouring lambda = 0;  // runs up through the subsets of the edges
    do {
        Members members;
        for (Index s = 0; s < arcs.size(); ++s)
            if (is_constant_on(arcs[s], lambda)) members.push_back({s, {}, {}});
        if (members.empty()) continue;
        colourings_.emplace_back(lambda, checked(fibres_.size()));
        fibres_.push_back(std::move(members));
    } while ((lambda = (lambda - edges_) & edges_));
    for (const auto& [colouring, f] : colourings_) {
        const Members* image = attachment_.tau.empty() ? nullptr : fibre(attachment_.image(colouring));
        for (Member& member : fibres_[f]) {
            const Index s = member.term;
            // A colouring fits both smoothings of a site exactly when its four edges have one colour.
            for (std::size_t k = 0; k < n; ++k)
                for (Index place : places(s >> k & 1 ? nullptr : &fibres_[f], s | 1 << k))
                    member.d.push_back({place, k == 1 && s & 1 ? -1 : 1, map});
            member.j = places(image, n == 2 ? s >> 1 | (s & 1) << 1 : s);
        }
    }
}

void Factor::build(const Crossings& crossings) {
    smooth(crossings.sites, Arrow::identity);
    Index oriented = 0;
    for (Index s = 0; s < arcs.size(); ++s) {
        Term& term = terms.emplace_back(Term{0, 0, s});
        for (std::size_t k = 0; k < crossings.signs.size(); ++k) {
            const int one = s >> k & 1, negative = crossings.signs[k] < 0;
            term.i += one - negative;
            term.q += one + 1 - 3 * negative;
            oriented |= negative << k;
        }
    }
    for (Index n = 0; n < old_.chains.size(); ++n) {
        chains.push_back({old_.chains[n].i, old_.chains[n].q, {}});
        for (Index place : places(fibre(attachment_.lee), oriented)) chains[n].summands.push_back({n, place});
    }
}

// The surfaces' maps are a part of the old d, and are composed with the saddle. What else of the old d goes
// along with them lands on pairs of a term and a layer that are not admitted, and so is never read.
void Factor::build(const Band& band) {
    const auto [a, b, c, d] = band.site;
    smooth({{b, c, d, a}}, 0);
    terms = {{0, -1, surgered}, {0, 0, 1}};
}

// The differential is d + Q (1 + j_1) + Q² j_2 + ...
void Factor::build(const BorelComplex&) {
    arcs = {Arcs{}};
    colourings_ = {{0, 0}};
    Members& members = fibres_.emplace_back();
    const bool lee = !old_.chains.empty();
    for (int depth = old_.depth; depth >= (lee ? 1 : old_.depth); --depth) {
        const Index first = checked(terms.size());
        for (int power = 0; power < depth; ++power) {
            terms.push_back({power, 0, 0});
            Member& member = members.emplace_back(Member{first + power, {}, {}});
            if (power + 1 < depth) member.d.push_back({first + power + 1});
            for (int n = 1; power + n < depth; ++n) member.d.push_back({first + power + n, 1, n});
            if (!lee) continue;
            ProductChain& cycle = chains.emplace_back(ProductChain{power, 0, {}});
            for (int n = 0; power + n < depth; ++n) cycle.summands.push_back({Index(n), first + power + n});
        }
    }
}

void Factor::build(const HeldSide& side) {
    edges_ = extended(~Colouring{0}, side.ends);
    for (const Matching& matching : held_.matchings) {
        arcs.emplace_back();
        for (std::size_t p = 0; p < matching.size(); ++p)
            if (p < matching[p]) arcs.back().push_back({side.ends[p], side.ends[matching[p]]});
    }
    for (const Chain& chain : old_.chains) chains.push_back({chain.i, chain.q, {}});
    fibres_.resize(held_.colourings.size());
    for (int i = held_.lowest; i <= held_.highest(); ++i) {
        const Degree& degree = held_.degree(i);
        Vec<Index> first_term, first_place;
        for (const Family& family : degree.families) {
            first_term.push_back(checked(terms.size()));
            terms.insert(terms.end(), family.size, {i, family.q, family.matching});
        }
        for (const Members& members : fibres_) first_place.push_back(checked(members.size()));
        for (Index f = 0; f < fibres_.size(); ++f) {
            resources_.poll();
            const Space& space = degree.spaces[f];
            for (Index k : space.families)
                for (Index n = 0; n < degree.families[k].size; ++n)
                    fibres_[f].push_back({first_term[k] + n, {}, {}});
            Member* members = fibres_[f].data() + first_place[f];
            for (const Entry& entry : arithmetic_.entries(space.d))
                members[entry.column].d.push_back({first_place[f] + space.size + entry.row, entry.value});
            if (const Matrix* j = space.map(1))
                for (const Entry& entry : arithmetic_.entries(*j))
                    members[entry.column].j.push_back(first_place[held_.images[f]] + entry.row);
        }
        // The product of (z_0, z_1) and the held (w_0, w_1) is (z_0 ⊗ w_0, z_1 ⊗ j w_0 + z_0 ⊗ w_1).
        for (Index n = 0; n < held_.chains.size(); ++n)
            for (Index k = 0; held_.chains[n].i == i && k < held_.chains[n].entries.size(); ++k) {
                const Scalar value = held_.chains[n].entries[k];
                if (!value) continue;
                const Index place = first_place[held_.lee_fibre] + k;
                chains[n].summands.push_back({0, place, value});
                if (n > 0) continue;
                for (Index image : fibres_[held_.lee_fibre][place].j)
                    chains[1].summands.push_back({1, image});
            }
    }
    for (Index f = 0; f < fibres_.size(); ++f) {
        colourings_.emplace_back(extended(held_.colourings[f], side.ends), f);
        colourings_.emplace_back(extended(~held_.colourings[f], side.ends), f);
    }
    std::sort(colourings_.begin(), colourings_.end());
}

}  // namespace khinv
