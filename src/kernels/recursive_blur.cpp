#include "kernels/recursive_blur.hpp"

#include "kernels/targets.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "kernels/recursive_blur.cpp"
#include <hwy/foreach_target.h>

#include "kernels/blur_taps-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

/// The last three outputs of the recursion, in a vector of lines.
template <class D>
struct Recursion {
  hn::Vec<D> y1, y2, y3;

  // y1 comes last, so that consecutive samples are one multiply-add apart.
  HWY_INLINE hn::Vec<D> advance(const Taps<D>& taps, hn::Vec<D> x) {
    const auto older = hn::MulAdd(taps.a2, y2, hn::MulAdd(taps.a3, y3, hn::Mul(taps.gain, x)));
    y3 = y2;
    y2 = y1;
    y1 = hn::MulAdd(taps.a1, y1, older);
    return y1;
  }

  /// From the end of the forward run to the start of the backward one; y1 becomes the last output.
  template <class Reader>
  HWY_INLINE void turn(const Reader& taps, std::size_t group, hn::Vec<D> last_input) {
    const std::array u{hn::Sub(y1, last_input), hn::Sub(y2, last_input), hn::Sub(y3, last_input)};
    const auto row = [&](int r) RETINA_KERNEL {
      auto sum = hn::Mul(taps.end(group, 3 * r), u[0]);
      sum = hn::MulAdd(taps.end(group, 3 * r + 1), u[1], sum);
      return hn::Add(hn::MulAdd(taps.end(group, 3 * r + 2), u[2], sum), last_input);
    };
    *this = {row(0), row(1), row(2)};
  }
};

template <class V, std::size_t N>
HWY_INLINE void transpose([[maybe_unused]] std::array<V, N>& rows) {
#if HWY_TARGET != HWY_SCALAR
  const hn::DFromV<V> d;
#pragma GCC unroll 4
  for (std::size_t done = 1; done < N; done *= 2) {
    const std::array<V, N> old = rows;
#pragma GCC unroll 8
    for (std::size_t i = 0; i < N / 2; ++i) {
      rows[i] = hn::ConcatEven(d, old[2 * i + 1], old[2 * i]);
      rows[i + N / 2] = hn::ConcatOdd(d, old[2 * i + 1], old[2 * i]);
    }
  }
#endif
}

/// Blurs layers of T, with the recursion in the lanes of D, which may be wider than T.
template <class T, class D, class LineTaps>
class Blur final : public LayerOperator {
  using V = hn::Vec<D>;
  using Reader = typename LineTaps::Reader;
  static constexpr int lanes = hn::MaxLanes(D());
  static constexpr int rows_at_once = 4;
  static constexpr bool widens = !std::is_same_v<T, hn::TFromD<D>>;

 public:
  Blur(const Layout& layout, LineTaps columns, LineTaps rows)
      : width_(layout.grid.width),
        height_(layout.grid.height),
        band_rows_(layout.band_rows()),
        stride_(layout.stride()),
        strip_width_(strip_width(layout)),
        columns_(std::move(columns)),
        rows_(std::move(rows)) {}

  [[nodiscard]] std::size_t strips() const override { return divide_up(stride_, strip_width_); }

  [[nodiscard]] std::size_t scratch_bytes() const override {
    return stride_ * sizeof(V) * (lanes < 3 ? 3 : 1);
  }

  void spread(std::size_t strip, const std::byte* input, std::byte* output,
              std::byte* scratch) const override {
    const std::size_t left = strip * strip_width_;
    const Strip columns{reinterpret_cast<const T*>(input),
                        reinterpret_cast<T*>(output),
                        reinterpret_cast<Recursion<D>*>(scratch),
                        left,
                        std::min(left + strip_width_, stride_),
                        stride_,
                        columns_.reader()};
    columns.blur(height_);
  }

  [[nodiscard]] bool finish(std::size_t band, std::byte* output,
                            std::byte* scratch) const override {
    const int top = static_cast<int>(band) * band_rows_;
    FiniteCheck<D> check;
    for (int y = top; y < std::min(top + band_rows_, height_); y += lanes) {
      Lines lines{{},
                  reinterpret_cast<V*>(scratch),
                  static_cast<std::size_t>(y / lanes),
                  width_,
                  rows_.reader()};
      // Lanes past the last row repeat it.
      for (int lane = 0; lane < lanes; ++lane) {
        lines.rows[lane] = reinterpret_cast<T*>(output) + std::min(y + lane, height_ - 1) * stride_;
      }
      check.add(lines.blur(static_cast<int>(stride_)));
    }
    return check.passed();
  }

 private:
  /// A strip should still be in the cache when the backward run returns over it.
  static std::size_t strip_width(const Layout& layout) {
    constexpr std::size_t cache_bytes = std::size_t{384} << 10;
    const std::size_t bytes = std::max(cache_bytes / layout.grid.height, 8 * vector_bytes);
    const std::size_t strips = divide_up(layout.row_bytes(), bytes);
    return round_up(divide_up(layout.row_bytes(), strips), vector_bytes) / sizeof(T);
  }

  static HWY_INLINE V get(const T* from) {
    if constexpr (widens) {
      return hn::PromoteTo(D(), hn::Load(hn::Rebind<T, D>(), from));
    } else {
      return hn::Load(D(), from);
    }
  }

  static HWY_INLINE void put(V value, T* to) {
    if constexpr (widens) {
      hn::Store(hn::DemoteTo(hn::Rebind<T, D>(), value), hn::Rebind<T, D>(), to);
    } else {
      hn::Store(value, D(), to);
    }
  }

  /// Columns, swept a few rows at a time so that memory is read along its rows.
  struct Strip {
    const T* input;
    T* output;
    Recursion<D>* recursions;
    std::size_t left, right, stride;
    Reader taps;

    template <int Rows, int Direction>
    HWY_INLINE void sweep(const T* from, int y) const {
      Recursion<D>* stored = recursions;
      for (std::size_t x = left; x < right; x += lanes) {
        Recursion<D> recursion = *stored;
        // Loading first keeps loads clear of stores to rows that share their low address bits.
        std::array<V, Rows> cells;
#pragma GCC unroll 8
        for (int i = 0; i < Rows; ++i) cells[i] = get(from + (y + Direction * i) * stride + x);
#pragma GCC unroll 8
        for (int i = 0; i < Rows; ++i) {
          const int row = y + Direction * i;
          put(recursion.advance(taps.at(x / lanes, row), cells[i]), output + row * stride + x);
        }
        *stored++ = recursion;
      }
    }

    HWY_INLINE void blur(int height) const {
      const int last = height - 1;
      for (std::size_t x = left; x < right; x += lanes) {
        const V first = get(input + x);
        recursions[(x - left) / lanes] = {first, first, first};
      }
      int y = 0;
      for (; y + rows_at_once <= last; y += rows_at_once) sweep<rows_at_once, 1>(input, y);
      for (; y < last; ++y) sweep<1, 1>(input, y);
      for (std::size_t x = left; x < right; x += lanes) {
        Recursion<D>& recursion = recursions[(x - left) / lanes];
        const V last_input = get(input + last * stride + x);
        recursion.advance(taps.at(x / lanes, last), last_input);
        recursion.turn(taps, x / lanes, last_input);
        put(recursion.y1, output + last * stride + x);
      }
      for (y = last - 1; y + 1 >= rows_at_once; y -= rows_at_once)
        sweep<rows_at_once, -1>(output, y);
      for (; y >= 0; --y) sweep<1, -1>(output, y);
    }
  };

  /// A vector of rows, transposed a square tile at a time.
  struct Lines {
    std::array<T*, lanes> rows;
    V* forward;
    std::size_t group;
    int width;
    Reader taps;

    HWY_INLINE std::array<V, lanes> read_tile(int left) const {
      std::array<V, lanes> tile;
#pragma GCC unroll 16
      for (int i = 0; i < lanes; ++i) tile[i] = get(rows[i] + left);
      transpose(tile);
      return tile;
    }

    HWY_INLINE void write_tile(std::array<V, lanes> tile, int left) const {
      transpose(tile);
#pragma GCC unroll 16
      for (int i = 0; i < lanes; ++i) put(tile[i], rows[i] + left);
    }

    /// Returns the first column, which depends on every other.
    HWY_INLINE V blur(int stride) const {
      const int last = width - 1;
      const int edge = last / lanes * lanes;  // The tile that holds the last column.
      const V first = read_tile(0)[0];
      Recursion<D> recursion{first, first, first};
      for (int left = 0; left < edge; left += lanes) {
        const std::array<V, lanes> tile = read_tile(left);
#pragma GCC unroll 16
        for (int i = 0; i < lanes; ++i)
          forward[left + i] = recursion.advance(taps.at(group, left + i), tile[i]);
      }
      blur_edge(recursion, edge, stride);
      for (int left = edge - lanes; left >= 0; left -= lanes) {
        std::array<V, lanes> tile;
#pragma GCC unroll 16
        for (int i = lanes - 1; i >= 0; --i)
          tile[i] = recursion.advance(taps.at(group, left + i), forward[left + i]);
        write_tile(tile, left);
      }
      return recursion.y1;
    }

    /// Runs forward through the last tile, turns, runs back, and pads the rows.
    HWY_INLINE void blur_edge(Recursion<D>& recursion, int edge, int stride) const {
      const int last = width - 1;
      std::array<V, lanes> tile = read_tile(edge);
#pragma GCC unroll 16
      for (int i = 0; i < lanes; ++i) forward[edge + i] = tile[i];
      const V last_input = forward[last];
      for (int x = edge; x <= last; ++x)
        forward[x] = recursion.advance(taps.at(group, x), forward[x]);
      recursion.turn(taps, group, last_input);
      for (int x = last; x < stride; ++x) forward[x] = recursion.y1;
      for (int x = last - 1; x >= edge; --x)
        forward[x] = recursion.advance(taps.at(group, x), forward[x]);
      for (int left = edge; left < stride; left += lanes) {
#pragma GCC unroll 16
        for (int i = 0; i < lanes; ++i) tile[i] = forward[left + i];
        write_tile(tile, left);
      }
    }
  };

  int width_;
  int height_;
  int band_rows_;
  std::size_t stride_;
  std::size_t strip_width_;
  LineTaps columns_;
  LineTaps rows_;
};

/// Calls `make` with the layer's cell type and a tag for the recursion. Rounding errors grow as
/// 1/B, so a wide blur recurses in double even where its layer is single.
template <class Make>
Operator with_recursion_type(Precision precision, const Feedback& widest, const Make& make) {
  constexpr double least_single_gain = 0.01;
  if (precision == Precision::float64) return make(double{}, hn::ScalableTag<double>());
  if (1 - widest[0] - widest[1] - widest[2] < least_single_gain) {
    return make(float{}, hn::ScalableTag<double>());
  }
  return make(float{}, hn::ScalableTag<float>());
}

Operator uniform_blur(const Layout& layout, const Feedback& feedback) {
  return with_recursion_type(layout.precision, feedback, [&]<class T, class D>(T, D) HWY_ATTR {
    const UniformTaps<D> taps(feedback);
    return Operator{.layer = std::make_unique<Blur<T, D, UniformTaps<D>>>(layout, taps, taps)};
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
  return with_recursion_type(
      layout.precision, quarter.back(), [&]<class T, class D>(T, D) HWY_ATTR {
        return Operator{
            .layer = std::make_unique<Blur<T, D, RadialTaps<D>>>(
                layout, RadialTaps<D>(layout.stride(), grid.height, false, in_column),
                RadialTaps<D>(layout.bands() * layout.band_rows(), grid.width, true, in_row))};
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
