// One step: glue a piece to the state, deloop, and cancel all that can be cancelled.
#pragma once

#include "scan/retraction.hpp"

namespace khinv {

// So many generators in one bidegree.
struct Rank {
    int i, q;
    std::size_t count;
};

struct StepResult {
    State state;
    std::vector<Rank> targets;        // what a page cancelled
    std::vector<Coordinate> torsion;  // of the chains in those targets
};

// Frees the matrices of `old` as it goes, also when it throws.
StepResult step(State& old, const State& held, const Attachment& attachment, const Arithmetic& arithmetic,
                Resources& resources);

}  // namespace khinv
