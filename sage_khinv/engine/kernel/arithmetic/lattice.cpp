#include "arithmetic/lattice.hpp"

#include <algorithm>
#include <cstdlib>

#include "arithmetic/scalars.hpp"

namespace khinv {

Lattice::Lattice(Index size) : columns(size), rows(size), size_(size), vectors_(size), duals_(size) {}

void Lattice::start() {
    for (Index a = 0; a < size_; ++a) {
        vectors_[a][a] = duals_[a][a] = 1;
        column_norms_.push_back(columns[a][a]);
        row_norms_.push_back(rows[a][a]);
        for (Index b = 0; b < a; ++b) columns[b][a] = columns[a][b], rows[b][a] = rows[a][b];
    }
}

void Lattice::add_in_gram(Square<double>& gram, Index a, Index b, double c) const {
    double *to = gram[a], *from = gram[b];
    const double norm = to[a] + c * (2 * to[b] + c * from[b]);
    for (Index k = 0; k < size_; ++k)
        if (from[k] != 0) gram[k][a] = to[k] += c * from[k];
    to[a] = norm;
}

void Lattice::add_vector(Square<Scalar>& vectors, Index a, Index b, Scalar c) {
    Scalar *to = vectors[a], *from = vectors[b];
    for (Index k = 0; k < size_; ++k)
        if (from[k]) largest = std::max(largest, std::abs(to[k] = Scalars{0}.add_product(to[k], c, from[k])));
}

void Lattice::add(Index a, Index b, Scalar c, double unit) {
    add_in_gram(columns, a, b, static_cast<double>(c) * unit);
    add_in_gram(rows, b, a, static_cast<double>(-c) * unit);
    column_norms_[a] = columns[a][a];
    row_norms_[b] = rows[b][b];
    add_vector(vectors_, a, b, c);
    add_vector(duals_, b, a, -c);
}

void Lattice::list(const Vec<Index>& places, Vec<Entry>& basis, Vec<Entry>& inverse) const {
    for (Index a = 0; a < size_; ++a)
        for (Index b = 0; b < size_; ++b) {
            if (vectors_[a][b]) basis.push_back({places[b], places[a], vectors_[a][b]});
            if (duals_[a][b]) inverse.push_back({places[a], places[b], duals_[a][b]});
        }
}

}  // namespace khinv
