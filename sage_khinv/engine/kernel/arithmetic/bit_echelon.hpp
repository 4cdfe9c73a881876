// Gaussian elimination over F2 on a dense block.
#pragma once

#include "arithmetic/arithmetic.hpp"

namespace khinv {

std::unique_ptr<Echelon> bit_echelon(const Arithmetic& bits, Instructions instructions, Index rows,
                                     Index columns);

}  // namespace khinv
