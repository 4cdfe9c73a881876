// Gaussian elimination on a sparse block, over any of the rings.
#pragma once

#include "arithmetic/arithmetic.hpp"

namespace khinv {

std::unique_ptr<Echelon> sparse_echelon(const Arithmetic& arithmetic, Index rows, Index columns);

}  // namespace khinv
