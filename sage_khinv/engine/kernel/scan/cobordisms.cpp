#include "scan/cobordisms.hpp"

namespace khinv {

Cobordisms::Cobordisms(const State& state, Index from, Index to) {
    Vec<Colouring> cycles;  // the points of each
    for (Colouring left = bit(state.points) - 1; left; left &= ~cycles.back()) {
        Colouring& cycle = cycles.emplace_back(0);
        for (int p = lowest_bit(left); !(cycle & bit(p)); p = state.matchings[to][state.matchings[from][p]])
            cycle |= bit(p) | bit(state.matchings[from][p]);
    }
    const int count = static_cast<int>(cycles.size()), free = std::max(0, count - 1);
    q = state.points / 2 - count;
    for (Index colours = 0; colours < 1u << free; ++colours) {
        Colouring kappa = 0;
        for (int k = 0; k < free; ++k) kappa |= colours >> k & 1 ? cycles[k + 1] : 0;
        const int saddles =
            (state.points - bit_count(kappa)) / 2 - (count - bit_count(colours));  // on colour 0
        const int e = saddles + state.phase(from, 0, kappa) - state.phase(to, 0, kappa);
        values.push_back({state.fibre(kappa), e & 2 ? -1 : 1});
    }
    // With many cycles, two dots would be many more maps to try, each on few fibres.
    for (int number = 0; number <= (free <= 3 ? 2 : 1); ++number)
        for (Index dotted = 0; dotted < values.size(); ++dotted) {
            if (bit_count(dotted) != number) continue;
            Index colours = 0;
            do dots.push_back({dotted, colours});
            while ((colours = (colours - dotted) & dotted));
        }
}

}  // namespace khinv
