#include "scan/verify.hpp"

#include <random>
#include <string>

#include "arithmetic/batch.hpp"

namespace khinv {

namespace {

constexpr Index vectors = 64;

// y += j_n x, for x in degree i of a fibre
void add_map(const State& state, int n, Index fibre, int i, const Batch& x, Batch& y) {
    if (const Matrix* map = state.has_degree(i) ? state.space(fibre, i).map(n) : nullptr)
        x.ops().multiply(*map, x[0], y[0]);
}

bool is_zero(const Batch& x, Index lanes) {
    Vec<Entry> entries;
    x.ops().list(x[0], 0, lanes, 0, entries);
    return entries.empty();
}

std::string name_of_map(int n) { return n == 0 ? "d" : n == 1 ? "j" : "j" + std::to_string(n); }

std::string square_equation(int n) {
    std::string text;
    for (int k = 0; k <= n; ++k) text += (k ? " + " : "") + name_of_map(k) + " " + name_of_map(n - k);
    return text + (n == 2 ? " = 1" : " = 0");
}

std::string cycle_equation(int n) {
    if (n == 0) return "d z = 0";
    std::string text;
    for (int k = 0; k <= n; ++k) text += name_of_map(k) + " z" + std::to_string(n - k) + " + ";
    return text + "z" + std::to_string(n - 1) + " = 0";
}

void require(bool holds, const std::string& equation, int i) {
    if (!holds) throw std::logic_error(equation + " fails in degree " + std::to_string(i));
}

// The coefficient of Qⁿ in the square, on one degree of one fibre.
bool square_holds(const State& state, const Arithmetic& arithmetic, int n, Index f, int i) {
    bool holds = false;
    arithmetic.compute(vectors, [&](const RowOps& ops) {
        Batch x, middle, sum;
        x.reset(ops, state.size(f, i));
        std::mt19937_64 random(state.colourings[f] ^ Word(i) << 32);
        for (Index k = 0; k < x[0].size; ++k)
            for (Word lanes = random(); lanes; lanes &= lanes - 1)
                ops.add_entry(x[0], k, lowest_bit(lanes), 1);
        sum.reset(ops, state.size(state.image(f, n), i - n + 2));
        if (n == 2) ops.add(x[0], 1, sum[0]);
        for (int k = 0; k <= n; ++k) {
            middle.reset(ops, state.size(state.image(f, k), i - k + 1));
            add_map(state, k, f, i, x, middle);
            add_map(state, n - k, state.image(f, k), i - k + 1, middle, sum);
        }
        holds = is_zero(sum, vectors);
    });
    return holds;
}

// The chain c is a cycle; or for a symmetric Lee cycle, the coefficient of Q^c in its boundary is zero.
bool chain_holds(const State& state, const Arithmetic& arithmetic, int c) {
    bool holds = false;
    arithmetic.compute(1, [&](const RowOps& ops) {
        Batch z, sum;
        sum.reset(ops, state.size(state.lee_fibre, state.chains[c].i + 1));
        for (int k = 0; k <= (state.depth > 1 ? c : 0); ++k) {
            const Chain& chain = state.chains[c - k];
            z.reset(ops, checked(chain.entries.size()));
            for (Index row = 0; row < chain.entries.size(); ++row)
                ops.add_entry(z[0], row, 0, chain.entries[row]);
            add_map(state, k, state.lee_fibre, chain.i, z, sum);
            if (k == 1) ops.add(z[0], 1, sum[0]);
        }
        holds = is_zero(sum, 1);
    });
    return holds;
}

}  // namespace

void verify(const State& state, Scalar characteristic, Resources& resources) {
    const std::unique_ptr<Arithmetic> arithmetic = arithmetic_of(characteristic, Instructions::portable);
    const std::size_t fibres = state.colourings.size();
    parallel_for(resources, state.degrees.size() * fibres, state.generators(), [&](std::size_t t, unsigned) {
        const int i = state.lowest + static_cast<int>(t / fibres);
        const Index f = static_cast<Index>(t % fibres);
        for (int n = 0; state.size(f, i) && n < state.depth; ++n)
            if (n == 0 || (state.j_window.holds_map(n, i) && state.j_window.holds_map(n, i + 1)))
                require(square_holds(state, *arithmetic, n, f, i), square_equation(n), i);
    });
    for (int c = 0; c < static_cast<int>(state.chains.size()); ++c)
        require(chain_holds(state, *arithmetic, c), cycle_equation(state.depth > 1 ? c : 0),
                state.chains[c].i);
}

}  // namespace khinv
