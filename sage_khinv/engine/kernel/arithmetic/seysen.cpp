#include "arithmetic/seysen.hpp"

#include <cmath>

#include "arithmetic/scalars.hpp"

namespace khinv {

namespace {

constexpr int most_sweeps = 30;

// Adds c times vector b to vector a, in a Gram matrix.
void add_in_gram(Square<double>& gram, Index size, Index a, Index b, double c) {
    double *to = gram[a], *from = gram[b];
    for (Index k = 0; k < size; ++k) to[k] += c * from[k];
    to[a] += c * to[b];
    for (Index k = 0; k < size; ++k) gram[k][a] = to[k];
}

void add_row(const Scalar* from, Scalar c, Scalar* to, Index size) {
    for (Index k = 0; k < size; ++k)
        if (from[k]) to[k] = Scalars{0}.add_product(to[k], c, from[k]);
}

}  // namespace

Seysen::Seysen(Vec<int> q, Vec<double> scales)
    : images(checked(q.size())), coordinates(checked(q.size())), q_(std::move(q)), scales_(std::move(scales)) {}

// Adding c times vector b to vector a takes c times coordinate a from coordinate b.
bool Seysen::reduce(Resources& resources) {
    const Index size = checked(q_.size());
    Square<Scalar> vectors(size), duals(size);
    for (Index a = 0; a < size; ++a) {
        vectors[a][a] = duals[a][a] = 1;
        for (Index b = 0; b < a; ++b) images[b][a] = images[a][b], coordinates[b][a] = coordinates[a][b];
    }
    int sweeps = 0;
    for (bool changed = true; changed && sweeps < most_sweeps; sweeps += changed) {
        changed = false;
        for (Index a = 0, first = 0; a < size; ++a) {
            resources.poll();
            while (q_[first] < q_[a]) ++first;
            for (int tries = 0; tries < 8; ++tries) {
                double best_gain = 0, best_c = 0;
                Index best = none;
                for (Index b = first; b < size; ++b) {
                    const double unit = scales_[b] / scales_[a];
                    const double slope = coordinates[a][b] - images[a][b];
                    const double curvature = (images[b][b] + coordinates[a][a]) * unit;
                    if (2 * std::abs(slope) <= 1.001 * curvature || b == a || curvature <= 0) continue;
                    const double c = std::round(slope / curvature), gain = c * unit * (2 * slope - c * curvature);
                    if (gain > best_gain && std::abs(c) < 1e9) best_gain = gain, best_c = c, best = b;
                }
                if (best == none) break;
                const double step = best_c * scales_[best] / scales_[a];
                add_in_gram(images, size, a, best, step);
                add_in_gram(coordinates, size, best, a, -step);
                add_row(vectors[best], static_cast<Scalar>(best_c), vectors[a], size);
                add_row(duals[a], -static_cast<Scalar>(best_c), duals[best], size);
                changed = true;
            }
        }
    }
    for (Index a = 0; a < size; ++a)
        for (Index b = 0; b < size; ++b) {
            if (vectors[a][b]) basis.push_back({b, a, vectors[a][b]});
            if (duals[a][b]) inverse.push_back({a, b, duals[a][b]});
        }
    return sweeps > 0;
}

}  // namespace khinv
