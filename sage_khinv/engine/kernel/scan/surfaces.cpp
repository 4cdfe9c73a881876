#include "scan/surfaces.hpp"

namespace khinv {

namespace {

// The layer of each generator of a degree.
Vec<Index> layers_in(const State& state, int i) {
    Vec<Index> layers;
    if (state.has_degree(i))
        for (const Family& family : state.degree(i).families)
            layers.insert(layers.end(), family.size, state.layers[family.matching]);
    return layers;
}

// An unlink's homology is free, so a minimal complex of it has no differential.
void require_no_differential(const State& state, int i, const Arithmetic& arithmetic) {
    if (!state.has_degree(i)) return;
    const Vec<Index> layers = layers_in(state, i + 1);
    for (const Entry& entry : arithmetic.entries(state.space(0, i).d)) {
        if (layers[entry.row] == 0) continue;
        if (arithmetic.characteristic == 0) throw NotMinimal();
        throw std::invalid_argument("the bands do not leave an unlink");
    }
}

}  // namespace

Vec<Chain> surface_classes(const State& state, const Arithmetic& arithmetic) {
    require_no_differential(state, layer_i - 1, arithmetic);
    require_no_differential(state, layer_i, arithmetic);
    const Index surfaces = *std::max_element(state.layers.begin(), state.layers.end());
    Vec<Chain> classes(surfaces, Chain{0, 0, Vec<Scalar>(state.size(0, 0))});
    Vec<Index> top(surfaces, none);
    Index column = 0;
    for (const Family& family : state.has_degree(layer_i) ? state.degree(layer_i).families : Vec<Family>()) {
        if (const Index layer = state.layers[family.matching]) {  // q ascends, so the last one stays
            top[layer - 1] = family.size == 1 ? column : none;
            classes[layer - 1].q = family.q - layer_q;
        }
        column += family.size;
    }
    if (std::count(top.begin(), top.end(), none))
        throw std::invalid_argument("the bands do not leave an unlink");
    const Vec<Index> layers = layers_in(state, layer_i);
    for (const Entry& entry : arithmetic.entries(state.space(0, layer_i).d))
        if (const Index layer = layers[entry.column]; layer && top[layer - 1] == entry.column)
            classes[layer - 1].entries[entry.row] = entry.value;
    return classes;
}

}  // namespace khinv
