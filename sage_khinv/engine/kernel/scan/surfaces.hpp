// The classes of the surfaces, read off a closed state with layers.
#pragma once

#include "scan/state.hpp"

namespace khinv {

// Over Z a layer may keep generators that only a change of basis would cancel.
struct NotMinimal : std::exception {};

// Each layer but 0 is the homology of an unlink, whose top generator is the image of 1 under the births and
// the Reidemeister moves. Returns the image of each in layer 0.
Vec<Chain> surface_classes(const State& state, const Arithmetic& arithmetic);

}  // namespace khinv
