// Gaussian elimination on a sparse block, over any of the rings.
#pragma once

#include <optional>

#include "arithmetic/arithmetic.hpp"

namespace khinv {

std::unique_ptr<Echelon> sparse_echelon(const Arithmetic& arithmetic, Index rows, Index columns);

// The pivots of the block with these entries; nothing if it fills in so much that they take more operations.
std::optional<Pivots> sparse_pivots(const Arithmetic& arithmetic, Index rows, Index columns,
                                    const Vec<Entry>& entries, std::size_t most_operations,
                                    Resources& resources);

}  // namespace khinv
