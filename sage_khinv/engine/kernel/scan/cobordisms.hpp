// The maps from one matching to another, as functions on the fibres of a state.
#pragma once

#include "scan/state.hpp"

namespace khinv {

// The two matchings make some cycles, and the simplest cobordism is a disk on each. A dot on a disk raises q
// by 2, and keeps only the fibres in which its cycle has one chosen colour.
struct Cobordisms {
    struct Value {
        Index fibre;
        int sign;
    };
    struct Dots {
        Index cycles, colours;
    };

    Cobordisms(const State& state, Index from, Index to);

    int q;              // by which the disks without dots raise it
    Vec<Value> values;  // of those; bit k of the position is the colour of cycle k, the reference's apart
    Vec<Dots> dots;     // the ways to put a few, fewest first
};

}  // namespace khinv
