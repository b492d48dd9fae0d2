#include "kernels/recursive_blur.hpp"

#include <utility>

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/recursive_blur.cpp"
#include <hwy/foreach_target.h>

#include "kernels/blur_rows-inl.hpp"
#include "kernels/blur_taps-inl.hpp"
#include "kernels/small_blur-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {
/// Columns, swept a few rows at a time so that memory is read along its rows.
template <class Form, class Reader>
struct Strip {
  using P = typename Form::Lines;
  static constexpr int rows_at_once = 4;
  static constexpr int rows_ahead = 8;

  const std::byte* input;
  std::byte* output;
  Form* states;
  std::size_t left, right, row_bytes;  ///< All in bytes.
  Reader taps;

  template <int Rows, int Direction>
  HWY_INLINE void sweep(const std::byte* from, int y) const {
    const std::ptrdiff_t next_row = Direction * static_cast<std::ptrdiff_t>(row_bytes);
    Form* stored = states;
    for (std::size_t x = left; x < right; x += P::size) {
      Form state{stored->y, stored->second, stored->third};
      const std::size_t at = y * row_bytes + x;
      P cell = P::load(from + at);
#pragma GCC unroll 8
      for (int i = 0; i < Rows; ++i) {
        P::prefetch(from + at + (i + rows_ahead) * next_row);
        if (from != output) P::prefetch(output + at + (i + rows_ahead) * next_row);
        const P result = state.advance(taps.at(line_at(x), y + Direction * i), cell);
        // A load must not follow a store to a row that shares its low address bits.
        if (i + 1 < Rows) cell = P::load(from + at + (i + 1) * next_row);
        result.store(output + at + i * next_row);
      }
      new (stored++) Form{state.y, state.second, state.third};
    }
  }

  static std::size_t line_at(std::size_t x) { return x / sizeof(typename P::Cell); }

  HWY_INLINE void descend(int y, int end) const {
    for (std::size_t x = left; y == 0 && x < right; x += P::size)
      new (states + (x - left) / P::size) Form(Form::at_rest(P::load(input + x)));
    for (; y + rows_at_once <= end; y += rows_at_once) sweep<rows_at_once, 1>(input, y);
    for (; y < end; ++y) sweep<1, 1>(input, y);
  }

  HWY_INLINE void turn_at(int last) const {
    for (std::size_t x = left; x < right; x += P::size) {
      Form& state = states[(x - left) / P::size];
      const P last_input = P::load(input + last * row_bytes + x);
      state.advance(taps.at(line_at(x), last), last_input);
      turn(state, last_input, [&](int entry) RETINA_KERNEL { return taps.end(line_at(x), entry); });
      state.y.store(output + last * row_bytes + x);
    }
  }

  HWY_INLINE void ascend(int top, int end) const {
    for (; end - rows_at_once >= top; end -= rows_at_once) sweep<rows_at_once, -1>(output, end - 1);
    for (; end > top; --end) sweep<1, -1>(output, end - 1);
  }
};

template <class Form, template <class> class Taps>
class Blur final : public LayerOperator {
  using P = typename Form::Lines;

 public:
  Blur(const Layout& layout, Taps<Form> columns, Taps<Form> rows)
      : layout_(layout),
        strip_bytes_(strip_bytes(layout)),
        columns_(std::move(columns)),
        rows_(std::move(rows)) {}

  [[nodiscard]] std::size_t strips() const override {
    return divide_up(layout_.row_bytes(), strip_bytes_);
  }

  [[nodiscard]] std::size_t scratch_bytes() const override {
    return layout_.stride() * std::max(P::size, sizeof(Form) / P::lanes);
  }

  [[nodiscard]] bool may_work_in_place() const override { return true; }
  [[nodiscard]] bool has_second_phase() const override { return true; }
  [[nodiscard]] bool has_legs() const override { return true; }

  void spread(const Spread& task) const override {
    const std::size_t left = task.strip * strip_bytes_;
    const Strip<Form, typename Taps<Form>::Reader> columns{
        task.input,
        task.output,
        reinterpret_cast<Form*>(task.scratch) + left / P::size,
        left,
        std::min(left + strip_bytes_, layout_.row_bytes()),
        layout_.row_bytes(),
        columns_.reader()};
    const int last = layout_.grid.height - 1;
    const int end = std::min(task.bottom, last);
    if (!task.returns) columns.descend(task.top, end);
    if (task.bottom > last) columns.turn_at(last);
    if (task.bottom > last || task.returns) columns.ascend(task.top, end);
  }

  [[nodiscard]] bool finish(std::size_t band, std::byte* output,
                            std::byte* scratch) const override {
    const int top = static_cast<int>(band) * layout_.band_rows();
    FiniteCheck<typename P::D> check;
    for (int y = top; y < std::min(top + layout_.band_rows(), layout_.grid.height); y += P::lanes) {
      check.add(blur_rows<Form>(layout_, RowLanes<P>(layout_, y), y, rows_.reader(),
                                reinterpret_cast<typename P::Cell*>(output),
                                reinterpret_cast<P*>(scratch)));
    }
    return check.passed();
  }

 private:
  /// A strip should still be in the cache when the backward run returns over it.
  static std::size_t strip_bytes(const Layout& layout) {
    constexpr std::size_t cache_bytes = std::size_t{384} << 10;
    const std::size_t bytes = std::max(cache_bytes / layout.grid.height, 8 * vector_bytes);
    const std::size_t strips = divide_up(layout.row_bytes(), bytes);
    return round_up(divide_up(layout.row_bytes(), strips), vector_bytes);
  }

  Layout layout_;
  std::size_t strip_bytes_;
  Taps<Form> columns_;
  Taps<Form> rows_;
};

/// Calls `make` with a tag for the form of recursion that is exact enough.
template <class Make>
Operator with_form(Precision precision, const Feedback& widest, const Make& make) {
  constexpr double least_direct_gain = 0.01;
  if (precision == Precision::float64)
    return make(std::type_identity<DirectForm<LinePack<double>>>());
  if (1 - widest[0] - widest[1] - widest[2] < least_direct_gain)
    return make(std::type_identity<DifferenceForm<LinePack<float>>>());
  return make(std::type_identity<DirectForm<LinePack<float>>>());
}

Operator uniform_blur(const Layout& layout, const Feedback& feedback) {
  return with_form(
      layout.precision, feedback, [&]<class Form>(std::type_identity<Form> /*tag*/) HWY_ATTR {
        if (layout.is_small())
          return Operator{.layer = std::make_unique<SmallBlur<Form>>(layout, feedback)};
        const UniformTaps<Form> taps(feedback);
        return Operator{.layer = std::make_unique<Blur<Form, UniformTaps>>(layout, taps, taps)};
      });
}

Operator radial_blur(const Layout& layout, const std::function<Feedback(double)>& feedback_at) {
  const Grid& grid = layout.grid;
  check_memory_need(4.0 * sizeof(double) * static_cast<double>(grid.cells()));
  const std::size_t quarter_width = grid.centre_x() + 1;
  std::vector<Feedback> quarter;
  quarter.reserve(quarter_width * (grid.centre_y() + 1));
  for (int dy = 0; dy <= grid.centre_y(); ++dy) {
    for (int dx = 0; dx <= grid.centre_x(); ++dx)
      quarter.push_back(feedback_at(std::sqrt(dx * dx + dy * dy)));
  }
  const auto in_column = [&](int x, int dy) -> const Feedback& {
    return quarter[dy * quarter_width + std::abs(std::min(x, grid.width - 1) - grid.centre_x())];
  };
  const auto in_row = [&](int y, int dx) -> const Feedback& {
    return quarter[std::abs(std::min(y, grid.height - 1) - grid.centre_y()) * quarter_width + dx];
  };
  return with_form(
      layout.precision, quarter.back(), [&]<class Form>(std::type_identity<Form> /*tag*/) HWY_ATTR {
        return Operator{
            .layer = std::make_unique<Blur<Form, RadialTaps>>(
                layout, RadialTaps<Form>(layout.stride(), grid.height, in_column),
                RadialTaps<Form>(layout.bands() * layout.band_rows(), grid.width, in_row))};
      });
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

HWY_EXPORT(uniform_blur);
HWY_EXPORT(radial_blur);

Operator make_recursive_blur(const Layout& layout, const Feedback& feedback) {
  return HWY_DYNAMIC_DISPATCH(uniform_blur)(layout, feedback);
}

Operator make_radial_blur(const Layout& layout,
                          const std::function<Feedback(double)>& feedback_at) {
  return HWY_DYNAMIC_DISPATCH(radial_blur)(layout, feedback_at);
}

}  // namespace retina
#endif
