// Rows as the lanes of a pack, so that a recursion along them is vector arithmetic.
#if defined(RETINA_KERNELS_ROW_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RETINA_KERNELS_ROW_LANES_INL
#undef RETINA_KERNELS_ROW_LANES_INL
#else
#define RETINA_KERNELS_ROW_LANES_INL
#endif

#include "kernels/pack-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {

/// The lines that a recursive filter follows at once. They never span two cache lines.
template <class T>
using LinePack = Pack<T, Pack<T, 1>::size == vector_bytes ? 1 : 2>;

/// Reads and writes as many rows as P has lanes, a tile of a few columns at a time.
template <class P>
class RowLanes {
  using T = typename P::Cell;
  using D = typename P::D;
  using V = hn::Vec<D>;
  static constexpr int lanes = hn::MaxLanes(D());

 public:
  // AVX2 shuffles across its halves slowly, so there the loads and stores do that part.
  static constexpr bool by_halves = HWY_TARGET == HWY_AVX2;
  static constexpr int columns = by_halves ? lanes / 2 : lanes;
  using Tile = std::array<P, columns>;

  /// Lanes past the layer's last row repeat it.
  HWY_INLINE RowLanes(const Layout& layout, int top) {
    for (int lane = 0; lane < P::lanes; ++lane)
      starts_[lane] = std::min(top + lane, layout.grid.height - 1) * layout.stride();
  }

  /// Each lane's row starts so many cells into the layer.
  explicit HWY_INLINE RowLanes(const std::array<std::ptrdiff_t, P::lanes>& starts)
      : starts_(starts) {}

  HWY_INLINE Tile read(const T* layer, int left) const {
    Tile tile;
#pragma GCC unroll 2
    for (int part = 0; part < P::vectors; ++part) {
      std::array<V, columns> square;
#pragma GCC unroll 16
      for (int i = 0; i < columns; ++i) square[i] = load(layer + left, part * lanes + i);
      transpose(square);
#pragma GCC unroll 16
      for (int i = 0; i < columns; ++i) tile[i].v[part] = square[i];
    }
    return tile;
  }

  HWY_INLINE void write(const Tile& tile, T* layer, int left) const {
#pragma GCC unroll 2
    for (int part = 0; part < P::vectors; ++part) {
      std::array<V, columns> square;
#pragma GCC unroll 16
      for (int i = 0; i < columns; ++i) square[i] = tile[i].v[part];
      transpose(square);
#pragma GCC unroll 16
      for (int i = 0; i < columns; ++i) store(square[i], layer + left, part * lanes + i);
    }
  }

 private:
#if HWY_TARGET == HWY_AVX2
  HWY_INLINE V load(const T* cells, int row) const {
    const hn::Half<D> half;
    return hn::Combine(D(), hn::Load(half, cells + starts_[row + columns]),
                       hn::Load(half, cells + starts_[row]));
  }

  HWY_INLINE void store(V value, T* cells, int row) const {
    const hn::Half<D> half;
    hn::Store(hn::LowerHalf(half, value), half, cells + starts_[row]);
    hn::Store(hn::UpperHalf(half, value), half, cells + starts_[row + columns]);
  }
#else
  HWY_INLINE V load(const T* cells, int row) const { return hn::Load(D(), cells + starts_[row]); }
  HWY_INLINE void store(V value, T* cells, int row) const {
    hn::Store(value, D(), cells + starts_[row]);
  }
#endif

  static HWY_INLINE void transpose([[maybe_unused]] std::array<V, columns>& square) {
#if HWY_TARGET != HWY_SCALAR
    constexpr int half = columns / 2;
#pragma GCC unroll 4
    for (int done = 1; done < columns; done *= 2) {
      std::array<V, columns> old;
#pragma GCC unroll 16
      for (int i = 0; i < columns; ++i) old[i] = square[i];
#pragma GCC unroll 8
      for (int i = 0; i < half; ++i) {
        if constexpr (by_halves) {
          square[2 * i] = hn::InterleaveLower(D(), old[i], old[i + half]);
          square[2 * i + 1] = hn::InterleaveUpper(D(), old[i], old[i + half]);
        } else {
          square[i] = hn::ConcatEven(D(), old[2 * i + 1], old[2 * i]);
          square[i + half] = hn::ConcatOdd(D(), old[2 * i + 1], old[2 * i]);
        }
      }
    }
#endif
  }

  std::array<std::ptrdiff_t, P::lanes> starts_;
};

}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
