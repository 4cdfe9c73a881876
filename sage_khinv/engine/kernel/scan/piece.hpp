// What one step adds to the state, as the caller describes it.
#pragma once

#include <array>
#include <variant>

#include "scan/state.hpp"

namespace khinv {

// The colours of these edges, in this order.
inline Colouring restricted(Colouring lambda, const std::vector<int>& edges) {
    Colouring kappa = 0;
    for (std::size_t p = 0; p < edges.size(); ++p) kappa |= (lambda >> edges[p] & 1) << p;
    return kappa;
}

// The colouring that gives these edges the colours κ, and all others 0.
inline Colouring extended(Colouring kappa, const std::vector<int>& edges) {
    Colouring lambda = 0;
    for (std::size_t p = 0; p < edges.size(); ++p) lambda |= (kappa >> p & 1) << edges[p];
    return lambda;
}

using Site = std::array<int, 4>;  // the edges around a crossing or a band, counter-clockwise

// None, one, or a pair (x, τx).
struct Crossings {
    std::vector<Site> sites;
    std::vector<int> signs;
};

// At the site (a, b, c, d) these layers join (a, d) and (b, c), and the others (a, b) and (c, d).
struct Band {
    Site site;
    std::vector<Index> layers;
};

// The state of another part of the diagram, computed before.
struct HeldSide {
    std::vector<int> ends;  // the edges at its boundary points
};

// The remaining kinds finish a closed complex.

// The Borel complex modulo Q^depth, which at depth 2 is the cone of 1 + j. If there is a Lee cycle, the
// complexes of all smaller depths lie beside it.
struct BorelComplex {};

// Keeps layer 0, with the image of the top generator of each other layer as a chain.
struct SurfaceClasses {};

// Cancels the entries that raise q by this much. None may raise it by less.
struct Page {
    int jump;
};

using Piece = std::variant<Crossings, Band, HeldSide, BorelComplex, SurfaceClasses, Page>;

// A piece, and how it is attached. Edges are numbered for this step alone: first the old boundary in its
// order, then the new ones. A new edge that lies neither on the piece nor in the boundary is a loop.
struct Attachment {
    Piece piece;
    int edges = 0;
    std::vector<int> boundary;  // the edges that stay open
    Colouring inward = 0;       // as in the new state
    std::vector<int> tau;       // empty when j is not carried
    int reference = -1;         // boundary[0] if there is one; else an edge for the reduced complex, or -1
    Colouring lee = 0;

    Window kept;   // the degrees that the new state keeps
    Window built;  // the degrees of the product that may be looked at

    int jump() const { return std::holds_alternative<Page>(piece) ? std::get<Page>(piece).jump : 0; }

    // Swaps the colours if that is what gives the reference colour 0.
    Colouring normalised(Colouring lambda) const {
        return reference >= 0 && lambda >> reference & 1 ? lambda ^ (bit(edges) - 1) : lambda;
    }

    Colouring image(Colouring lambda) const { return normalised(restricted(lambda, tau)); }
};

}  // namespace khinv
