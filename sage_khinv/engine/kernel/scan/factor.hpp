// The complex of a piece: the second factor of the product. It is small, so its matrices are lists.
#pragma once

#include "scan/piece.hpp"

namespace khinv {

using Arcs = Vec<std::array<int, 2>>;

// A generator of the factor: a smoothing, a power of Q, or a generator of the held state.
struct Term {
    int i, q;
    Index arcs;
};

// A part of the product's d that changes the term: to this place in the factor's fibre.
struct Arrow {
    static constexpr int identity = -1;

    Index place;
    Scalar value = 1;    // a multiple of the identity has the Koszul sign besides
    int map = identity;  // or n, for the old state's j_n, where j_0 is d
};

// A term in one fibre of the factor.
struct Member {
    Index term;
    Vec<Arrow> d;
    Vec<Index> j;  // places in the fibre's τ-image
};

using Members = Vec<Member>;

// A chain of the product: a sum of old chains tensored with members in the Lee colours.
struct ProductChain {
    struct Summand {
        Index chain, place;
        Scalar value = 1;
    };
    int i, q;
    Vec<Summand> summands;
};

class Factor {
public:
    Factor(const Attachment& attachment, const State& old, const State& held, const Arithmetic& arithmetic,
           Resources& resources);

    // The fibre over the piece's part of a colouring of the edges; null if it is empty.
    const Members* fibre(Colouring lambda) const;
    // Whether the old generators of a layer are glued to arcs[smoothing].
    bool admits(Index smoothing, Index layer) const;
    // Like State::phase.
    int phase(Index term, Colouring lambda) const;

    Vec<Arcs> arcs;
    Vec<Term> terms;
    int lowest = 0, highest = 0;  // of the terms' degrees
    Vec<ProductChain> chains;

private:
    void build(const Crossings& crossings);
    void build(const Band& band);
    void build(const HeldSide& side);
    void build(const BorelComplex&);
    void build(const SurfaceClasses&) { build(Crossings{}); }
    void build(const Page&) { build(Crossings{}); }
    void smooth(const std::vector<Site>& sites, int map);

    const Attachment& attachment_;
    const State &old_, &held_;
    const Arithmetic& arithmetic_;
    Resources& resources_;
    Vec<Colouring> sites_;  // the edges of each
    Colouring edges_ = 0;
    Vec<Members> fibres_;
    Vec<std::pair<Colouring, Index>> colourings_;  // sorted, each with the number of its fibre
};

}  // namespace khinv
