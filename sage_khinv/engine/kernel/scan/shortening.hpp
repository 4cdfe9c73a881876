// Over Z each elimination skews the basis, and the digits of the entries would multiply from step to step.
#pragma once

#include "scan/state.hpp"

namespace khinv {

// Makes the entries small again, by an isomorphism of the complex over Z[h].
void shorten_entries(State& state, const Arithmetic& integers, Resources& resources);

// Whether an entry ±1 keeps q.
bool has_pivot(const State& state, const Arithmetic& integers);

}  // namespace khinv
