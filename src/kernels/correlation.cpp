#include "kernels/correlation.hpp"

#include <numeric>

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/correlation.cpp"
#include <hwy/foreach_target.h>

#include "kernels/cells-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

/// For each output row and term, sums input rows into a line, and then sums along that line.
template <class T>
class Correlation final : public LayerOperator {
  using D = hn::ScalableTag<T>;
  static constexpr int lanes = hn::MaxLanes(D());
  static constexpr int line_cells = vector_bytes / sizeof(T);

 public:
  Correlation(const Layout& input, const Layout& output, const Footprint& footprint, Beyond beyond)
      : input_(input),
        output_(output),
        spacing_(static_cast<int>(
            std::lround(input.grid.cells_per_degree / output.grid.cells_per_degree))),
        origin_x_(input.grid.centre_x() - spacing_ * output.grid.centre_x()),
        origin_y_(input.grid.centre_y() - spacing_ * output.grid.centre_y()),
        by_dots_(spacing_ > 1 || output.grid.width < lanes),
        continues_(beyond == Beyond::continued) {
    int left = 0;
    int right = 0;
    for (const auto& [down, across] : footprint.terms) {
      terms_.push_back({down.first,
                        across.first,
                        {down.weights.begin(), down.weights.end()},
                        {across.weights.begin(), across.weights.end()}});
      std::vector<T>& weights = terms_.back().across;
      if (by_dots_) weights.resize(round_up(weights.size(), lanes));
      left = std::min(left, across.first);
      right = std::max(right, across.first + static_cast<int>(weights.size()));
    }
    const auto line_start = [](int x) { return x - (x % line_cells + line_cells) % line_cells; };
    const int last_cell = by_dots_ ? output.grid.width - 1 : static_cast<int>(output.stride()) - 1;
    left_ = line_start(origin_x_ + left);
    right_ = line_start(origin_x_ + spacing_ * last_cell + right) + line_cells;
    if (beyond == Beyond::left_out) find_gains();
  }

  [[nodiscard]] std::size_t strips() const override { return output_.bands(); }
  [[nodiscard]] std::size_t scratch_bytes() const override { return (right_ - left_) * sizeof(T); }

  void spread(const Spread& task) const override {
    const int top = static_cast<int>(task.strip) * output_.band_rows();
    const int width = output_.grid.width;
    T* const line = reinterpret_cast<T*>(task.scratch);
    for (int y = top; y < std::min(top + output_.band_rows(), output_.grid.height); ++y) {
      T* const row = reinterpret_cast<T*>(task.output) + y * output_.stride();
      std::fill_n(row, output_.stride(), T{0});
      for (const Term& term : terms_) {
        sum_rows(term, task.input, origin_y_ + spacing_ * y + term.top, line);
        add_along(term.across, line + (origin_x_ + term.left - left_), row);
      }
      if (!gains_.empty())
        std::transform(row, row + width, &gains_[y * output_.stride()], row, std::multiplies());
      std::fill(row + width, row + output_.stride(), row[width - 1]);
    }
  }

 private:
  struct Term {
    int top;
    int left;
    std::vector<T> down;
    std::vector<T> across;
  };

  /// `line` holds the columns from left_ up to right_.
  void sum_rows(const Term& term, const std::byte* input, int top, T* line) const {
    const int height = input_.grid.height;
    const auto count = static_cast<int>(term.down.size());
    const int first = continues_ ? 0 : std::max(-top, 0);
    const int end = continues_ ? count : std::min(count, height - top);
    const int from = std::max(left_, 0);
    const int to = std::min(right_, static_cast<int>(input_.stride()));
    const std::size_t row_bytes = input_.row_bytes();
    const T* const weights = term.down.data();
    for_each_pack(D(), (to - from) * sizeof(T), [&]<class P>(P sum, std::size_t at) RETINA_KERNEL {
      for (int i = first; i < end; ++i)
        sum = mul_add(
            weights[i],
            P::load(input + std::clamp(top + i, 0, height - 1) * row_bytes + from * sizeof(T) + at),
            sum);
      sum.store(reinterpret_cast<std::byte*>(line + (from - left_)) + at);
    });
    T* const inside = line + (from - left_);
    T* const beyond = line + (std::min(right_, input_.grid.width) - left_);
    std::fill(line, inside, continues_ ? *inside : 0);
    std::fill(beyond, line + (right_ - left_), continues_ ? beyond[-1] : 0);
  }

  void add_along(const std::vector<T>& weights, const T* line, T* row) const {
    const D d;
    const std::size_t count = weights.size();
    if (!by_dots_) {
      return for_each_pack(
          d, output_.row_bytes(), [&]<class P>(P /*type*/, std::size_t at) RETINA_KERNEL {
            std::byte* const cells = reinterpret_cast<std::byte*>(row) + at;
            P sum = P::load(cells);
            for (std::size_t i = 0; i < count; ++i)
              sum = mul_add(weights[i], P::load_unaligned(line + at / sizeof(T) + i), sum);
            sum.store(cells);
          });
    }
    for (int x = 0; x < output_.grid.width; ++x) {
      auto sum = hn::Zero(d);
      for (std::size_t i = 0; i < count; i += lanes)
        sum = hn::MulAdd(hn::LoadU(d, &weights[i]), hn::LoadU(d, line + spacing_ * x + i), sum);
      row[x] += hn::GetLane(hn::SumOfLanes(d, sum));
    }
  }

  void find_gains() {
    const AlignedBytes ones(input_.bytes());
    const AlignedBytes sums(output_.bytes());
    const AlignedBytes scratch(scratch_bytes());
    fill_cells(input_.precision, ones.data(), input_.bytes(), 1);
    for (std::size_t strip = 0; strip < strips(); ++strip)
      spread({strip, 0, ones.data(), sums.data(), scratch.data()});
    gains_.assign(sums.as<T>(), sums.as<T>() + output_.bytes() / sizeof(T));
    for (T& gain : gains_) gain = gain > 0 ? 1 / gain : 0;
  }

  Layout input_;
  Layout output_;
  int spacing_;
  int origin_x_;  ///< The input cell under the output's first.
  int origin_y_;
  bool by_dots_;  ///< Whether vectors run along the weights, rather than along the output.
  bool continues_;
  int left_;
  int right_;
  std::vector<Term> terms_;
  std::vector<T> gains_;
};

Operator correlation(const Layout& input, const Layout& output, const Footprint& footprint,
                     Beyond beyond) {
  return with_cell_type(output.precision, [&]<class T>(T /*type*/) HWY_ATTR {
    return Operator{.layer = std::make_unique<Correlation<T>>(input, output, footprint, beyond)};
  });
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

HWY_EXPORT(correlation);

double Footprint::sum() const {
  const auto sum_of = [](const Profile& profile) {
    return std::reduce(profile.weights.begin(), profile.weights.end());
  };
  double total = 0;
  for (const Term& term : terms) total += sum_of(term.down) * sum_of(term.across);
  return total;
}

Operator make_correlation(const Layout& input, const Layout& output, const Footprint& footprint,
                          Beyond beyond) {
  return HWY_DYNAMIC_DISPATCH(correlation)(input, output, footprint, beyond);
}

}  // namespace retina
#endif
