// One fibre of the product. In the colour basis it is a direct sum of old fibres, so d and j act
// through the old matrices. Delooping is the change of basis in `read` and `write`.
#pragma once

#include "arithmetic/batch.hpp"
#include "arithmetic/scalars.hpp"
#include "scan/product.hpp"

namespace khinv {

// The span of the (g, s, λ) with one term s and one colouring λ of the edges.
struct Summand {
    Colouring lambda;
    const Member* member;  // s, and where the factor's d and j send it
    Index old_fibre;
    Index first;        // the first summand with this λ, from which the factor's places count
    Index first_image;  // the same for τλ, in the fibre's τ-image
};

struct Fibre {
    Fibre() = default;
    Fibre(const Product& product, Colouring kappa);
    Index first_summand(Colouring lambda) const;
    void link_to_image(const Attachment& attachment, const Fibre& image);

    Colouring kappa = 0;
    Vec<Summand> summands;  // sorted by λ
};

// One homological degree of a fibre: where its generators lie in a Batch.
class Layout {
public:
    void set(const Product& product, const Fibre& fibre, int i);
    void reset(Batch& x, const RowOps& ops) const { x.reset(ops, sizes_.data(), sizes_.size()); }

    // y += d x, for x in this degree and y in the next
    void add_d(const Batch& x, Batch& y) const;
    // y += j_n x, for y in the fibre's image under τⁿ, n - 1 degrees down
    void add_j(int n, const Batch& x, Batch& y) const;
    void add(const Batch& x, Batch& y) const;

    // Adds the coordinates of x on the block's generators of this role to the rows of y from `at` on.
    void read(const Batch& x, const Block& block, Role role, Rows y, Index at) const;
    // Adds to x those generators, with the rows of y as their coefficients.
    void write(Rows y, const Block& block, Role role, Batch& x) const;
    // Adds one generator of a run to the vector `lane` of x.
    void write_generator(Index run, Index offset, Index lane, Batch& x) const;

    const ProductDegree& degree() const { return *degree_; }
    // The blocks whose matching fits the fibre's colouring, in order.
    const Vec<const Block*>& blocks() const { return blocks_; }

private:
    struct Place {
        Index summand : 31;
        Index negated : 1;  // the sign with which delooping takes this colouring of the circles
        Index row;
    };
    void set_signs(Index summand, int i);

    const Product* product_ = nullptr;
    const Fibre* fibre_ = nullptr;
    const ProductDegree* degree_ = nullptr;
    int i_ = 0;
    Vec<const Space*> spaces_;  // the old space of each summand, or null
    Vec<Index> sizes_;
    Vec<Place> places_;  // like the runs, with the colours c of the circles for ε; stale outside `blocks_`
    Vec<Word> has_block_;
    Vec<const Block*> blocks_;
};

}  // namespace khinv
