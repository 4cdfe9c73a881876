#include "arithmetic/lattice.hpp"

#include <algorithm>
#include <cstdlib>

#include "arithmetic/scalars.hpp"

namespace khinv {

Lattice::Lattice(Index size)
    : columns(size), rows(size), size_(size), support_(size), vectors_(size), duals_(size) {}

void Lattice::start() {
    for (Index a = 0; a < size_; ++a) {
        vectors_[a] = duals_[a] = {{a, 1}};
        column_norms_.push_back(columns[a][a]);
        row_norms_.push_back(rows[a][a]);
        for (Index b = 0; b < a; ++b) columns[b][a] = columns[a][b], rows[b][a] = rows[a][b];
    }
}

// Lists the places where a line is not zero. It has no branch, since those places cannot be foreseen.
Index Lattice::find_support(const double* line) {
    Index count = 0, *support = support_.data();
    for (Index k = 0, size = size_; k < size; ++k) support[count] = k, count += line[k] != 0;
    return count;
}

void Lattice::add_in_gram(Square<double>& gram, Index a, Index b, double c) {
    double *to = gram[a], *from = gram[b];
    const double norm = to[a] + c * (2 * to[b] + c * from[b]);
    for (Index n = 0, count = find_support(from); n < count; ++n) {
        const Index k = support_[n];
        gram[k][a] = to[k] += c * from[k];
    }
    to[a] = norm;
}

void Lattice::add_vector(SparseVectors& vectors, Index a, Index b, Scalar c) {
    sum_.clear();
    auto own = vectors[a].cbegin(), end = vectors[a].cend();
    for (const auto& [k, value] : vectors[b]) {
        while (own != end && own->first < k) sum_.push_back(*own++);
        const Scalar after =
            Scalars{0}.add_product(own != end && own->first == k ? own++->second : 0, c, value);
        if (after) sum_.emplace_back(k, after);
        largest = std::max(largest, std::abs(after));
    }
    sum_.insert(sum_.end(), own, end);
    vectors[a] = sum_;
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
    for (Index a = 0; a < size_; ++a) {
        for (const auto& [b, value] : vectors_[a]) basis.push_back({places[b], places[a], value});
        for (const auto& [b, value] : duals_[a]) inverse.push_back({places[a], places[b], value});
    }
}

}  // namespace khinv
