// The generators (g, s, ε) of the product of a state with a factor, after delooping.
// They are the same for every colouring. The product's matrices are never built: see fibre.hpp.
#pragma once

#include "scan/factor.hpp"

namespace khinv {

// An old matching glued to the arcs of a term.
struct Gluing {
    Index matching = none;  // stays so if the factor does not admit the pair
    int circles = 0;
    // An edge of each circle. Bit 63 of a colouring is always 0.
    std::array<std::uint8_t, 4> edge_on{most_edges, most_edges, most_edges, most_edges};
};

// An old family together with a term.
struct Cell {
    Index size;
    Index first_run;  // `none` if the factor does not admit the pair
    std::array<std::uint8_t, 4> edge_on;
};

enum Role : std::uint8_t { survivor, source, target };

// The generators (g, s, ε) with g in one old family. The runs of one cell are
// consecutive, in order of ε; its bit k says that circle k is labelled x.
struct Run {
    Index size;
    Index start;     // its place in `roles` and `offsets`
    Index count[3];  // of each role
    std::uint8_t epsilon, circles;
};

// The generators with one (i, q, matching).
struct Block {
    int q;
    Index matching;
    Index first, last;     // its runs are order[first] ... order[last - 1]
    Index count[3];        // of each role
    Index partner = none;  // the block one degree down whose sources cancel this block's targets
    Matrix minus_inverse;  // of d from those sources to these targets
};

struct ProductDegree {
    Vec<Index> first_cell;  // of each term; its cells are in the order of the old families
    Vec<Cell> cells;
    Vec<Run> runs;
    Vec<Index> order, block_of_run;
    Vec<Block> blocks;  // sorted by q, then by matching
    Vec<Role> roles;
    Vec<Index> offsets;  // for each run, the places in it of its survivors, then sources, then targets

    const Index* offsets_of(const Run& run, Role role) const {
        return offsets.data() + run.start + (role > survivor ? run.count[survivor] : 0) +
               (role > source ? run.count[source] : 0);
    }
};

class Product {
public:
    // At first every generator is a survivor.
    Product(const State& old, const Attachment& attachment, const Factor& factor,
            const Arithmetic& arithmetic, Resources& resources);

    bool has_degree(int i) const { return lowest <= i && i < lowest + static_cast<int>(degrees.size()); }
    const ProductDegree& degree(int i) const { return degrees[i - lowest]; }

    const State& old;
    const Attachment& attachment;
    const Factor& factor;
    const Arithmetic& arithmetic;
    Vec<Matching> matchings;
    Vec<Index> layers;  // of the matchings
    int lowest = 0;
    Vec<ProductDegree> degrees;
    std::size_t generators = 0;

private:
    void glue_matchings(Resources& resources);
    void list_generators(int i, ProductDegree& degree) const;
    Vec<Gluing> gluings_;  // by old matching, then by the factor's arcs
};

}  // namespace khinv
