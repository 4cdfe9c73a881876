// A basis over Z of the space between two matrices, under elementary changes. The changes are exact; the Gram
// matrices, in floating point, only serve to choose them.
#pragma once

#include "arithmetic/arithmetic.hpp"

namespace khinv {

template <class T>
class Square {
public:
    explicit Square(Index size) : size_(size), values_(std::size_t{size} * size) {}
    T* operator[](Index row) { return &values_[std::size_t{row} * size_]; }
    const T* operator[](Index row) const { return &values_[std::size_t{row} * size_]; }

private:
    Index size_;
    Vec<T> values_;
};

class Lattice {
public:
    explicit Lattice(Index size);

    // The Gram matrices of the columns of the matrix that leaves the space, and of the rows of the one that
    // enters it. The caller fills in their lower halves, and then calls `start`.
    Square<double> columns, rows;
    void start();

    // Adding c times vector b to vector a takes c times row a from row b. So it changes the sum of the
    // squares of all entries by c² curvature - 2 c slope.
    double slope(Index a, Index b) const { return rows[a][b] - columns[a][b]; }
    double curvature(Index a, Index b) const { return column_norms_[b] + row_norms_[a]; }
    // Does that. The Gram matrices count c as c times `unit`.
    void add(Index a, Index b, Scalar c, double unit);

    Scalar largest = 1;  // of the entries of the change of basis and of its inverse

    // Append the new vectors as columns, and the inverse of that, with vector k renamed places[k].
    void list(const Vec<Index>& places, Vec<Entry>& basis, Vec<Entry>& inverse) const;

private:
    using SparseVectors = Vec<Vec<std::pair<Index, Scalar>>>;

    Index find_support(const double* line);
    void add_in_gram(Square<double>& gram, Index a, Index b, double c);
    void add_vector(SparseVectors& vectors, Index a, Index b, Scalar c);

    Index size_;
    Vec<double> column_norms_, row_norms_;  // the diagonals, which are read far more often than the rest
    Vec<Index> support_;
    SparseVectors vectors_, duals_;
    SparseVectors::value_type sum_;
};

}  // namespace khinv
