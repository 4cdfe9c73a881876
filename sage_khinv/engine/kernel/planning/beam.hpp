// The planner's search for a cheap order of the pieces.
#pragma once

#include <cstdint>
#include <vector>

namespace khinv {

struct Beam {
    // For each piece, the piece at the other end of each edge that leaves it, or -1 for one outside.
    std::vector<std::vector<int>> neighbours;
    std::vector<double> growth;  // by which each piece multiplies the cost of all later steps
    double point_cost = 2;       // by which each boundary point multiplies the cost of a step
    std::size_t width = 1;       // how many partial orders are kept
    double noise = 0;            // costs are multiplied by seeded random factors up to 1 + noise
    std::uint64_t seed = 0;

    // The pieces must be connected. Each piece of the result touches an earlier one.
    std::vector<int> search() const;
};

}  // namespace khinv
