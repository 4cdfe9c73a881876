// Over Z each elimination skews the basis, and the digits of the entries would multiply from step to step.
#pragma once

#include "scan/state.hpp"

namespace khinv {

// Makes the entries small again. It adds to a generator only multiples of others with the same degree and
// matching and no lower q, which is an isomorphism of the complex over Z[h].
void shorten_entries(State& state, const Arithmetic& integers, Resources& resources);

}  // namespace khinv
