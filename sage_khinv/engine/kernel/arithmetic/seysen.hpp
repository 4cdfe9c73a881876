// A change of basis over Z that shortens the columns of one matrix and the rows of another, after M. Seysen,
// "Simultaneous reduction of a lattice basis and its reciprocal basis". Floating point only steers it.
#pragma once

#include "arithmetic/arithmetic.hpp"

namespace khinv {

template <class T>
class Square {
public:
    explicit Square(Index size) : size_(size), values_(std::size_t{size} * size) {}
    T* operator[](Index row) { return &values_[std::size_t{row} * size_]; }

private:
    Index size_;
    Vec<T> values_;
};

class Seysen {
public:
    // A vector may only have those added to it whose q is not lower. `scales` are the sizes of the units.
    Seysen(Vec<int> q, Vec<double> scales);

    // The Gram matrices of the vectors' images, and of their coordinates in other vectors, below the diagonal.
    Square<double> images, coordinates;

    // Returns whether the basis changed.
    bool reduce(Resources& resources);

    Vec<Entry> basis, inverse;  // the new vectors as columns, and the inverse of that

private:
    Vec<int> q_;
    Vec<double> scales_;
};

}  // namespace khinv
