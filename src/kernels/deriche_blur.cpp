#include "kernels/deriche_blur.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/deriche_blur.cpp"
#include <hwy/foreach_target.h>

#include "kernels/deriche_lines-inl.hpp"
#include "kernels/row_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

template <class Lines>
void smooth_rows(const Layout& layout, const Lines& lines, std::size_t band, const std::byte* input,
                 std::byte* output, std::byte* scratch) {
  using P = typename Lines::P;
  using T = typename P::Cell;
  using Tile = typename RowLanes<P>::Tile;
  constexpr int columns = RowLanes<P>::columns;
  const auto stride = static_cast<int>(layout.stride());
  const int width = layout.grid.width;
  const int first = static_cast<int>(band) * layout.band_rows();
  for (int top = first; top < std::min(first + layout.band_rows(), layout.grid.height);
       top += P::lanes) {
    const RowLanes<P> rows(layout, top);
    auto* const tiles = reinterpret_cast<Tile*>(scratch);
    for (int left = 0; left < width; left += columns)
      new (tiles + left / columns) Tile(rows.read(reinterpret_cast<const T*>(input), left));
    lines.smooth(top, scratch, scratch, P::size, scratch + stride * P::size);
    for (int x = width; x < stride; ++x)
      P::load(scratch + (width - 1) * P::size).store(scratch + x * P::size);
    for (int left = 0; left < stride; left += columns)
      rows.write(tiles[left / columns], reinterpret_cast<T*>(output), left);
  }
}

template <class Lines>
class RowBlur final : public LayerOperator {
 public:
  RowBlur(const Layout& layout, Lines lines) : layout_(layout), lines_(std::move(lines)) {}

  [[nodiscard]] std::size_t strips() const override { return layout_.bands(); }
  [[nodiscard]] std::size_t scratch_bytes() const override {
    return 2 * layout_.stride() * Lines::P::size;
  }
  [[nodiscard]] bool may_work_in_place() const override { return true; }
  void spread(const Spread& task) const override {
    smooth_rows(layout_, lines_, task.strip, task.input, task.output, task.scratch);
  }

 private:
  Layout layout_;
  Lines lines_;
};

/// Blurs the columns, and then the rows if it has lines for them.
template <class Lines>
class ColumnBlur final : public LayerOperator {
  using P = typename Lines::P;
  static constexpr std::size_t strip_bytes = 2 * vector_bytes;

 public:
  ColumnBlur(const Layout& layout, Lines columns, std::optional<Lines> rows)
      : layout_(layout), columns_(std::move(columns)), rows_(std::move(rows)) {}

  [[nodiscard]] std::size_t strips() const override {
    return divide_up(layout_.row_bytes(), strip_bytes);
  }
  [[nodiscard]] std::size_t scratch_bytes() const override {
    return std::max<std::size_t>(2 * layout_.stride(), layout_.grid.height) * P::size;
  }
  [[nodiscard]] bool may_work_in_place() const override { return true; }

  void spread(const Spread& task) const override {
    const std::size_t left = task.strip * strip_bytes;
    for (std::size_t x = left; x < std::min(left + strip_bytes, layout_.row_bytes());
         x += P::size) {
      columns_.smooth(x / layout_.cell_bytes(), task.input + x, task.output + x,
                      layout_.row_bytes(), task.scratch);
    }
  }

  [[nodiscard]] bool has_second_phase() const override { return rows_.has_value(); }

  [[nodiscard]] bool finish(std::size_t band, std::byte* output,
                            std::byte* scratch) const override {
    if (rows_) smooth_rows(layout_, *rows_, band, output, output, scratch);
    return true;
  }

 private:
  Layout layout_;
  Lines columns_;
  std::optional<Lines> rows_;
};

// With one decay, the order of rows and columns does not matter.
Operator uniform_blur(const Layout& layout, double decay) {
  return with_cell_type(layout.precision, [&]<class T>(T /*type*/) HWY_ATTR {
    using Lines = DericheLines<T, DericheKind::uniform>;
    const auto everywhere = [=](int /*line*/, int /*i*/) { return decay; };
    return Operator{.layer = std::make_unique<ColumnBlur<Lines>>(
                        layout, Lines(1, layout.grid.height, everywhere),
                        Lines(1, layout.grid.width, everywhere))};
  });
}

template <DericheKind Kind>
Circuit radial_circuit(const Layout& layout, const std::function<double(double)>& decay_at) {
  check_memory_need(4.0 * static_cast<double>(layout.bytes()));
  const auto decay_among = [&](int lines, int length) {
    return [=, &decay_at](int line, int i) {
      const double across = std::min(line, lines - 1) - (lines - 1) / 2.0;
      const double along = i - (length - 1) / 2.0;
      return decay_at(std::sqrt(across * across + along * along));
    };
  };
  const int width = layout.grid.width;
  const int height = layout.grid.height;
  return with_cell_type(layout.precision, [&]<class T>(T /*type*/) HWY_ATTR {
    using Lines = DericheLines<T, Kind>;
    Circuit circuit = Operator{.layer = std::make_unique<RowBlur<Lines>>(
                                   layout, Lines(height, width, decay_among(height, width)))};
    circuit.append(Operator{
        .layer = std::make_unique<ColumnBlur<Lines>>(
            layout, Lines(layout.stride(), height, decay_among(width, height)), std::nullopt)});
    return circuit;
  });
}

Circuit radial_blur(const Layout& layout, const std::function<double(double)>& decay_at,
                    bool corrected) {
  return corrected ? radial_circuit<DericheKind::corrected>(layout, decay_at)
                   : radial_circuit<DericheKind::lopsided>(layout, decay_at);
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

HWY_EXPORT(uniform_blur);
HWY_EXPORT(radial_blur);

Operator make_deriche_blur(const Layout& layout, double decay) {
  return HWY_DYNAMIC_DISPATCH(uniform_blur)(layout, decay);
}

Circuit make_radial_deriche_blur(const Layout& layout,
                                 const std::function<double(double)>& decay_at, bool corrected) {
  return HWY_DYNAMIC_DISPATCH(radial_blur)(layout, decay_at, corrected);
}

}  // namespace retina
#endif
