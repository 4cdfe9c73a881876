// The equations of a state, checked on random vectors.
#pragma once

#include "scan/state.hpp"

namespace khinv {

// Checks (d + Q j_1 + Q² j_2 + ...)² = Q² on 64 vectors in each degree of each fibre, and the equations of
// the chains exactly. Throws std::logic_error, naming the equation that fails. It uses the portable loops, so
// that a fault in the fast ones cannot hide itself.
void verify(const State& state, Scalar characteristic, Resources& resources);

}  // namespace khinv
