#include "scan/shortening.hpp"

#include <cmath>

#include "arithmetic/batch.hpp"
#include "arithmetic/scalars.hpp"
#include "arithmetic/seysen.hpp"

namespace khinv {

namespace {

double env(const char* n, double d) { return getenv(n) ? atof(getenv(n)) : d; }
const Scalar small_entry = env("SMALL", 8);
const double h_size = env("H", 0.25);
constexpr Index largest_group = 1500;

// The product of a matrix of rows x inner and one of inner x columns.
Matrix product(const Arithmetic& arithmetic, const Matrix& a, const Matrix& b, Index rows, Index inner,
               Index columns) {
    Matrix result(b.size());
    Batch x, y, z;
    Panel scratch;
    for (Index p = 0; p < b.size(); ++p) {
        const Index first = p * arithmetic.panel_width, lanes = std::min(arithmetic.panel_width, columns - first);
        arithmetic.compute(lanes, [&](const RowOps& ops) {
            x.reset(ops, columns), y.reset(ops, inner), z.reset(ops, rows);
            for (Index lane = 0; lane < lanes; ++lane) ops.add_entry(x[0], first + lane, lane, 1);
            ops.multiply(b, x[0], y[0]);
            ops.multiply(a, y[0], z[0]);
            result[p] = ops.pack(z[0], scratch);
        });
    }
    return result;
}

// Where a generator lies among those that may be added to it.
struct Seat {
    Index group, number;
};

// The change of basis in one homological degree.
class Shortening {
public:
    Shortening(State& state, int i, const Arithmetic& integers, Resources& resources)
        : state_(state), i_(i), integers_(integers), resources_(resources) {}

    void run() {
        form_groups();
        for (Index f = 0; f < state_.colourings.size(); ++f) add_to_grams(f);
        bool changed = false;
        for (Seysen& group : groups_) changed |= group.reduce(resources_);
        for (Index f = 0; changed && f < state_.colourings.size(); ++f) change_basis(f);
    }

private:
    double scale(int q) const { return std::pow(h_size, (q - state_.degree(i_).families[0].q) / 2.0); }

    void form_groups() {
        Vec<Index> open(state_.matchings.size(), none);
        Vec<Vec<int>> degrees;
        for (const Family& family : state_.degree(i_).families) {
            Vec<Seat>& seats = seats_.emplace_back();
            Index& group = open[family.matching];
            while (seats.size() < family.size) {
                if (group == none || degrees[group].size() == largest_group)
                    group = checked(degrees.size()), degrees.emplace_back();
                seats.push_back({group, checked(degrees[group].size())});
                degrees[group].push_back(family.q);
            }
        }
        for (Vec<int>& q : degrees) {
            Vec<double> scales;
            for (int each : q) scales.push_back(scale(each));
            groups_.emplace_back(std::move(q), std::move(scales));
        }
    }

    Vec<Seat> seats_in(Index fibre) const {
        Vec<Seat> seats;
        for (Index f : state_.space(fibre, i_).families) seats.insert(seats.end(), seats_[f].begin(), seats_[f].end());
        return seats;
    }

    Vec<double> scales_in(Index fibre, int i) const {
        Vec<double> scales;
        if (state_.has_degree(i))
            for (Index f : state_.space(fibre, i).families)
                scales.insert(scales.end(), state_.degree(i).families[f].size, scale(state_.degree(i).families[f].q));
        return scales;
    }

    void add_to_grams(Index fibre) {
        resources_.poll();
        const Vec<Seat> seats = seats_in(fibre);
        if (seats.empty()) return;
        const Vec<double> here = scales_in(fibre, i_);
        for (const bool outgoing : {true, false}) {
            const Vec<double> there = scales_in(fibre, outgoing ? i_ + 1 : i_ - 1);
            if (there.empty()) continue;
            struct Weight {
                Seat seat;
                double value;
            };
            Vec<Vec<Weight>> lines(there.size());
            for (const Entry& entry : integers_.entries(state_.space(fibre, outgoing ? i_ : i_ - 1).d)) {
                const Index own = outgoing ? entry.column : entry.row, other = outgoing ? entry.row : entry.column;
                const double power = outgoing ? there[other] / here[own] : here[own] / there[other];
                lines[other].push_back({seats[own], static_cast<double>(entry.value) * power});
            }
            for (Vec<Weight>& line : lines) {
                std::sort(line.begin(), line.end(), [](const Weight& a, const Weight& b) {
                    return a.seat.group != b.seat.group ? a.seat.group < b.seat.group : a.seat.number < b.seat.number;
                });
                for (std::size_t k = 0, first = 0; k < line.size(); ++k) {
                    const auto [seat, value] = line[k];
                    if (line[first].seat.group != seat.group) first = k;
                    Seysen& group = groups_[seat.group];
                    double* gram = (outgoing ? group.images : group.coordinates)[seat.number];
                    for (std::size_t m = first; m <= k; ++m) gram[line[m].seat.number] += value * line[m].value;
                }
            }
        }
    }

    void change_basis(Index fibre) {
        resources_.poll();
        const Vec<Seat> seats = seats_in(fibre);
        const Index size = checked(seats.size());
        Vec<Vec<Index>> places(groups_.size());
        for (Index k = 0; k < size; ++k) places[seats[k].group].push_back(k);
        Vec<Entry> basis, inverse;
        for (Index g = 0; g < groups_.size(); ++g) {
            if (places[g].empty()) continue;
            for (const Entry& e : groups_[g].basis) basis.push_back({places[g][e.row], places[g][e.column], e.value});
            for (const Entry& e : groups_[g].inverse) inverse.push_back({places[g][e.row], places[g][e.column], e.value});
        }
        for (Chain& chain : state_.chains) {
            if (chain.i != i_ || fibre != state_.lee_fibre) continue;
            Vec<Scalar> entries(size);
            for (const Entry& e : inverse) entries[e.row] = Scalars{0}.add_product(entries[e.row], e.value, chain.entries[e.column]);
            chain.entries = std::move(entries);
        }
        Matrix& out = state_.degrees[i_ - state_.lowest].spaces[fibre].d;
        if (!out.empty()) out = product(integers_, out, integers_.matrix(std::move(basis)), state_.size(fibre, i_ + 1), size, size);
        if (!state_.size(fibre, i_ - 1)) return;
        Matrix& in = state_.degrees[i_ - 1 - state_.lowest].spaces[fibre].d;
        in = product(integers_, integers_.matrix(std::move(inverse)), in, size, size, state_.size(fibre, i_ - 1));
    }

    State& state_;
    int i_;
    const Arithmetic& integers_;
    Resources& resources_;
    Vec<Vec<Seat>> seats_;  // of the generators of each family
    Vec<Seysen> groups_;
};

bool has_large_entries(const State& state, int i, const Arithmetic& integers) {
    if (!state.has_degree(i)) return false;
    const Vec<Entry> entries = integers.entries(state.space(0, i).d);
    return std::any_of(entries.begin(), entries.end(), [](const Entry& e) { return std::abs(e.value) > small_entry; });
}

}  // namespace

void shorten_entries(State& state, const Arithmetic& integers, Resources& resources) {
    // Neighbouring degrees share a matrix, so they take turns.
    for (int round = 0; round < env("ROUNDS", 2); ++round)
        parallel_for(resources, (state.degrees.size() + 1 - round % 2) / 2, state.generators(), [&](std::size_t k, unsigned) {
            const int i = state.lowest + 2 * static_cast<int>(k) + round % 2;
            if (has_large_entries(state, i - 1, integers) || has_large_entries(state, i, integers))
                Shortening(state, i, integers, resources).run();
        });
}

}  // namespace khinv
