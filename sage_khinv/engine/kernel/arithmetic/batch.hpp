// Room for the vectors that a matrix is applied to at once.
#pragma once

#include "arithmetic/arithmetic.hpp"

namespace khinv {

// Vectors in a direct sum of spaces, one in each lane.
class Batch {
public:
    // Makes it zero, with these dimensions of the summands.
    void reset(const RowOps& ops, const Index* sizes, std::size_t summands);
    void reset(const RowOps& ops, Index size) { reset(ops, &size, 1); }
    void clear();
    bool is_zero(std::size_t summand) const {
        const Rows& x = summands_[summand];
        for (Index p = 0; p * rows_per_live_word < x.size; ++p)
            if (x.live[p]) return false;
        return true;
    }
    const RowOps& ops() const { return *ops_; }
    Rows operator[](std::size_t summand) const { return summands_[summand]; }

private:
    struct alignas(64) Line {
        Word words[8];
    };
    const RowOps* ops_ = nullptr;
    Vec<Line> lines_;
    Vec<Word> live_;
    Vec<Rows> summands_;
};

}  // namespace khinv
