#include "arithmetic/batch.hpp"

namespace khinv {

void Batch::reset(const RowOps& ops, const Index* sizes, std::size_t summands) {
    clear();
    summands_.clear();
    ops_ = &ops;
    std::size_t lines = 0, live_words = 0;
    for (std::size_t t = 0; t < summands; ++t) {
        lines += std::size_t{blocks_of(sizes[t], 8)} * ops.width;
        live_words += blocks_of(sizes[t], rows_per_live_word);
    }
    if (lines_.size() < lines) {
        Vec<Line>().swap(lines_);
        lines_.resize(lines + lines / 4);
    }
    if (live_.size() < live_words) live_.resize(live_words);
    Word* words = reinterpret_cast<Word*>(lines_.data());
    Word* live = live_.data();
    for (std::size_t t = 0; t < summands; ++t) {
        summands_.push_back({words, live, sizes[t]});
        words += std::size_t{blocks_of(sizes[t], 8)} * ops.width * 8;
        live += blocks_of(sizes[t], rows_per_live_word);
    }
}

void Batch::clear() {
    for (std::size_t t = 0; t < summands_.size(); ++t)
        if (!is_zero(t)) ops_->clear(summands_[t]);
}

}  // namespace khinv
