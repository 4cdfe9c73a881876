// The minimal complex of the crossings added so far, with h = 1, one fibre for each colouring.
#pragma once

#include <algorithm>

#include "arithmetic/arithmetic.hpp"

namespace khinv {

using Colouring = Word;              // bit e is the colour of point or edge e
using Matching = Vec<std::uint8_t>;  // the partner of each boundary point
constexpr int most_edges = 63;       // in the boundary and the piece together

// Layer 0 is the link, and layer n what the bands of the n-th surface leave of it. The state is the cone of
// the surfaces' maps, times h²: so these raise q and are never pivots, and their signs stay as they are.
constexpr int layer_i = -1, layer_q = -4;

// An interval of homological degrees.
struct Window {
    int low = -(1 << 30), high = 1 << 30;

    bool contains(int i) const { return low <= i && i <= high; }
    // Whether it holds both ends of the map j_n from degree i.
    bool holds_map(int n, int i) const { return low <= i - n + 1 && i <= high; }
};

// The generators with one (i, q, matching). They are consecutive in every fibre that has them.
struct Family {
    int q;
    Index matching;
    Index size;
};

// One homological degree of one fibre.
struct Space {
    Vec<Index> families;
    Index size = 0;
    Matrix d;       // to the next degree
    Vec<Matrix> j;  // j_1, j_2, ...: j_n lowers the degree by n - 1, and goes to the fibre's image under τⁿ

    // j_n, where j_0 is d; null if it is not stored.
    const Matrix* map(std::size_t n) const { return n == 0 ? &d : n <= j.size() ? &j[n - 1] : nullptr; }
};

struct Degree {
    Vec<Family> families;  // sorted by q, then by matching
    Vec<Space> spaces;     // one for each fibre
};

// A vector in the fibre of the Lee colouring, or in the one fibre of a closed complex.
struct Chain {
    int i;
    int q;  // of the class of a surface; 0 for the others
    Vec<Scalar> entries;
};

// The parity of the bijection that a matching gives from some of its inward points to their partners.
inline int parity(const Matching& matching, Colouring inward) {
    Word seen = 0, inversions = 0;
    for (; inward; inward &= inward - 1) {
        const int partner = matching[lowest_bit(inward)];
        inversions ^= seen >> partner;
        seen |= bit(partner);
    }
    return __builtin_parityll(inversions);
}

struct State {
    int points = 0;        // of the boundary; point 0 is the reference, and has colour 0
    Colouring inward = 0;  // the points where an edge enters, if each has a black region on its left
    Vec<Matching> matchings;
    Vec<Index> layers;          // of the matchings: one that occurs in several layers is listed for each
    Vec<Colouring> colourings;  // of the fibres, sorted
    int depth = 1;              // j_n is carried for n < depth
    Vec<Index> images;          // of the fibres under τ; empty at depth 1
    Window j_window;            // the degrees between which the j_n are known
    int lowest = 0;
    Vec<Degree> degrees;
    Index lee_fibre = 0;
    // None; the Lee cycle z_0 + Q z_1 + ..., with z_n in degree -n; the Lee cycles of the closed Borel
    // complexes; or the classes of the surfaces.
    Vec<Chain> chains;

    int highest() const { return lowest + static_cast<int>(degrees.size()) - 1; }
    bool has_degree(int i) const { return lowest <= i && i <= highest(); }
    const Degree& degree(int i) const { return degrees[i - lowest]; }
    const Space& space(Index fibre, int i) const { return degree(i).spaces[fibre]; }
    Index size(Index fibre, int i) const { return has_degree(i) ? space(fibre, i).size : 0; }
    Index image(Index fibre, int n) const { return n % 2 ? images[fibre] : fibre; }

    // The fibre of the boundary's part of a colouring, or of its swap; `none` if it is empty.
    Index fibre(Colouring colouring) const {
        const Colouring kappa = (colouring & 1 ? ~colouring : colouring) & (bit(points) - 1);
        const auto found = std::lower_bound(colourings.begin(), colourings.end(), kappa);
        return found != colourings.end() && *found == kappa ? Index(found - colourings.begin()) : none;
    }

    // A saddle on colour 0 is ω, where ω² = -1. The stored matrices are real because their basis is the
    // generators times ω to this power; see "Signs" in doc/algorithm.rst.
    int phase(Index matching, int q, Colouring colouring) const {
        if (points && colouring & 1) return q - parity(matchings[matching], inward & colouring);
        return parity(matchings[matching], inward & ~colouring);
    }

    std::size_t generators() const {
        std::size_t count = 0;
        for (const Degree& degree : degrees)
            for (const Family& family : degree.families) count += family.size;
        return count;
    }
};

}  // namespace khinv
