#include "scan/product.hpp"

#include <map>
#include <numeric>
#include <tuple>

namespace khinv {

namespace {

// Follows the arcs of an old matching and of a term. Returns the new matching, and notes the circles.
Matching glue(const Matching& matching, const Attachment& attachment, const Arcs& arcs, Gluing& gluing) {
    int parent[most_edges], first_point[most_edges];
    std::iota(parent, parent + attachment.edges, 0);
    std::fill_n(first_point, attachment.edges, -1);
    auto root = [&](int e) {
        while (parent[e] != e) e = parent[e];
        return e;
    };
    auto join = [&](int a, int b) { parent[root(a)] = root(b); };
    for (std::size_t p = 0; p < matching.size(); ++p) join(static_cast<int>(p), matching[p]);
    for (const auto& [a, b] : arcs) join(a, b);
    Matching glued(attachment.boundary.size());
    for (std::size_t p = 0; p < glued.size(); ++p) {
        int& first = first_point[root(attachment.boundary[p])];
        if (first < 0) first = static_cast<int>(p);
        glued[p] = static_cast<std::uint8_t>(first);
        glued[first] = static_cast<std::uint8_t>(p);
    }
    const int marked = attachment.reference < 0 ? -1 : root(attachment.reference);
    for (int e = 0; e < attachment.edges; ++e) {
        if (parent[e] != e || first_point[e] >= 0 || e == marked) continue;
        if (gluing.circles == 4) throw std::invalid_argument("a piece closes more than four circles");
        gluing.edge_on[gluing.circles++] = static_cast<std::uint8_t>(e);
    }
    return glued;
}

}  // namespace

Product::Product(const State& old, const Attachment& attachment, const Factor& factor,
                 const Arithmetic& arithmetic, Resources& resources)
    : old(old), attachment(attachment), factor(factor), arithmetic(arithmetic) {
    glue_matchings(resources);
    lowest = std::max(old.lowest + factor.lowest, attachment.built.low);
    const int highest = std::min(old.highest() + factor.highest, attachment.built.high);
    degrees.resize(std::max(0, highest - lowest + 1));
    parallel_for(resources, degrees.size(), old.generators() / 8,
                 [&](std::size_t k, unsigned) { list_generators(lowest + static_cast<int>(k), degrees[k]); });
    for (const ProductDegree& degree : degrees) generators += degree.roles.size();
}

void Product::glue_matchings(Resources& resources) {
    using Key = std::pair<Index, Matching>;  // with its layer
    std::map<Key, Index, std::less<>, Charged<std::pair<const Key, Index>>> numbers;
    for (std::size_t m = 0; m < old.matchings.size(); ++m) {
        resources.poll();
        for (Index a = 0; a < factor.arcs.size(); ++a) {
            Gluing& gluing = gluings_.emplace_back();
            if (!factor.admits(a, old.layers[m])) continue;
            const auto [entry, is_new] = numbers.try_emplace(
                {old.layers[m], glue(old.matchings[m], attachment, factor.arcs[a], gluing)},
                checked(matchings.size()));
            if (is_new) layers.push_back(entry->first.first), matchings.push_back(entry->first.second);
            gluing.matching = entry->second;
        }
    }
}

void Product::list_generators(int i, ProductDegree& degree) const {
    Vec<std::tuple<int, Index, Index>> keys;  // q, matching, run
    std::size_t total = 0;
    for (const Term& term : factor.terms) {
        degree.first_cell.push_back(checked(degree.cells.size()));
        if (!old.has_degree(i - term.i)) continue;
        for (const Family& family : old.degree(i - term.i).families) {
            const Gluing& glued = gluings_[family.matching * factor.arcs.size() + term.arcs];
            const bool admitted = glued.matching != none;
            degree.cells.push_back(
                {family.size, admitted ? checked(degree.runs.size()) : none, glued.edge_on});
            for (int epsilon = 0; admitted && epsilon < 1 << glued.circles; ++epsilon) {
                const int q = family.q + term.q + glued.circles - 2 * bit_count(epsilon);
                keys.emplace_back(q, glued.matching, checked(degree.runs.size()));
                degree.runs.push_back({family.size,
                                       checked(total),
                                       {family.size, 0, 0},
                                       std::uint8_t(epsilon),
                                       std::uint8_t(glued.circles)});
                total += family.size;
            }
        }
    }
    degree.roles.assign(checked(total), survivor);
    degree.offsets.resize(total);
    for (const Run& run : degree.runs)
        std::iota(&degree.offsets[run.start], &degree.offsets[run.start] + run.size, 0);
    std::sort(keys.begin(), keys.end());
    degree.order.reserve(keys.size());
    degree.block_of_run.resize(keys.size());
    for (const auto& [q, matching, run] : keys) {
        const Index at = checked(degree.order.size());
        if (degree.blocks.empty() || degree.blocks.back().q != q || degree.blocks.back().matching != matching)
            degree.blocks.push_back({q, matching, at, at, {0, 0, 0}, none, {}});
        degree.order.push_back(run);
        degree.block_of_run[run] = checked(degree.blocks.size() - 1);
        ++degree.blocks.back().last;
        degree.blocks.back().count[survivor] += degree.runs[run].size;
    }
}

}  // namespace khinv
