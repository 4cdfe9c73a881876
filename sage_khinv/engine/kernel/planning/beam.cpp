#include "planning/beam.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <tuple>

namespace khinv {

namespace {

std::uint64_t scramble(std::uint64_t x) {
    for (int round = 0; round < 3; ++round) x = (x ^ x >> 29) * 0x9e3779b97f4a7c15 + 1;
    return x ^ x >> 32;
}

// A set of pieces, with the best way found to reach it.
struct Partial {
    std::uint64_t hash;
    double cost;  // so far, in units of the present growth
    int points;
    int parent, piece;
    double rank;
};

// The pieces just outside a set, once for each edge that leads to them, sorted.
using Frontier = std::vector<int>;

// Keeps only the cheapest way to each set. `slots` is room for an open-addressed table.
void keep_cheapest(std::vector<Partial>& found, std::vector<int>& slots) {
    std::size_t size = 1;
    while (size < 2 * found.size()) size *= 2;
    slots.assign(size, -1);
    int distinct = 0;
    for (const Partial& partial : found) {
        std::size_t at = partial.hash & (size - 1);
        while (slots[at] >= 0 && found[slots[at]].hash != partial.hash) at = (at + 1) & (size - 1);
        if (slots[at] < 0) found[slots[at] = distinct++] = partial;
        else if (partial.cost < found[slots[at]].cost) found[slots[at]] = partial;
    }
    found.resize(distinct);
}

}  // namespace

std::vector<int> Beam::search() const {
    const int count = static_cast<int>(neighbours.size());
    std::vector<std::vector<Partial>> levels{{{0, 0, 0, -1, -1, 0}}};
    std::vector<Frontier> frontiers(1), next_frontiers;
    std::vector<std::vector<bool>> members(1, std::vector<bool>(count)), next_members;
    std::vector<Partial> found;
    std::vector<int> slots;
    std::vector<double> weights;
    auto weight = [&](int points) {
        while (weights.size() <= std::size_t(points))
            weights.push_back(std::pow(point_cost, std::min<double>(weights.size(), 200)) + weights.size());
        return weights[points];
    };
    for (int level = 0; level < count; ++level) {
        found.clear();
        for (std::size_t k = 0; k < frontiers.size(); ++k) {
            const Partial& from = levels.back()[k];
            auto offer = [&](int piece, int closed) {
                const std::uint64_t hash = from.hash ^ scramble(piece);
                const int points = from.points + static_cast<int>(neighbours[piece].size()) - 2 * closed;
                const double luck = 1 + noise * (scramble(hash + seed) >> 40) / (1 << 24);
                const double cost = from.cost / growth[piece] + weight(points) * luck;
                // A wide boundary will be paid for again before it narrows.
                found.push_back({hash, cost, points, static_cast<int>(k), piece, cost + 8 * weight(points)});
            };
            for (int piece = 0; level == 0 && piece < count; ++piece) offer(piece, 0);
            for (auto at = frontiers[k].begin(); at != frontiers[k].end();) {
                const auto end = std::upper_bound(at, frontiers[k].end(), *at);
                offer(*at, static_cast<int>(end - at));
                at = end;
            }
        }
        if (found.empty()) throw std::invalid_argument("the pieces are not connected");
        keep_cheapest(found, slots);
        const std::size_t kept = std::min(width, found.size());
        // This order is total, so the result does not depend on the sorting algorithm.
        auto better = [](const Partial& a, const Partial& b) {
            return std::tie(a.rank, a.hash) < std::tie(b.rank, b.hash);
        };
        std::nth_element(found.begin(), found.begin() + kept, found.end(), better);
        std::sort(found.begin(), found.begin() + kept, better);
        levels.emplace_back(found.begin(), found.begin() + kept);

        next_frontiers.resize(kept);
        next_members.resize(kept);
        for (std::size_t k = 0; k < kept; ++k) {
            const Partial& partial = found[k];
            Frontier& frontier = next_frontiers[k];
            frontier.clear();
            next_members[k] = members[partial.parent];
            next_members[k][partial.piece] = true;
            std::remove_copy(frontiers[partial.parent].begin(), frontiers[partial.parent].end(),
                             std::back_inserter(frontier), partial.piece);
            for (int other : neighbours[partial.piece])
                if (other >= 0 && !next_members[k][other])
                    frontier.insert(std::upper_bound(frontier.begin(), frontier.end(), other), other);
        }
        frontiers.swap(next_frontiers);
        members.swap(next_members);
    }
    std::vector<int> order(count);
    for (int level = count, k = 0; level > 0; --level) {
        order[level - 1] = levels[level][k].piece;
        k = levels[level][k].parent;
    }
    return order;
}

}  // namespace khinv
