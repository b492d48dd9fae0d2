// The recursion of deriche_blur.hpp, on a pack of lines.
#if defined(RETINA_KERNELS_DERICHE_LINES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RETINA_KERNELS_DERICHE_LINES_INL
#undef RETINA_KERNELS_DERICHE_LINES_INL
#else
#define RETINA_KERNELS_DERICHE_LINES_INL
#endif

#include "kernels/row_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {

/// With e = exp(-a) and k = (1 - e)^2/(1 + 2 a e - e^2), the output is F + B:
///   F[i] = k u[i] + k (a - 1) e u[i-1] + 2 e F[i-1] - e^2 F[i-2]
///   B[i] = k (a + 1) e u[i+1] - k e^2 u[i+2] + 2 e B[i+1] - e^2 B[i+2]
/// If the decay `Varies`, it is symmetric about the middle of each line.
template <class T, bool Varies>
class DericheLines {
 public:
  using P = LinePack<T>;

  template <class DecayAt>
  DericheLines(std::size_t lines, int length, const DecayAt& decay_at, bool corrected)
      : length_(length),
        stored_(Varies ? (length + 1) / 2 : 1),
        corrected_(corrected),
        taps_(divide_up(lines, P::lanes) * stored_ * tap_bytes) {
    T* next = taps_.as<T>();
    for (int line = 0; line < static_cast<int>(lines); line += P::lanes) {
      for (int i = 0; i < stored_; ++i, next += tap_count * P::lanes) {
        for (int lane = 0; lane < P::lanes; ++lane) {
          const double a = std::min(decay_at(line + lane, i), 1e3);
          const double e = std::exp(-a);
          const double k = (1 - e) * (1 - e) / (1 + 2 * a * e - e * e);
          const std::array<double, tap_count> taps{k, k * a * e, 1 - e, 1};
          for (int tap = 0; tap < tap_count; ++tap)
            next[tap * P::lanes + lane] = static_cast<T>(taps[tap]);
        }
      }
      if (Varies && corrected) even_out(line);
    }
  }

  /// A line's cells are `pitch` bytes apart. `output` may be `input`.
  void smooth(std::size_t line, const std::byte* input, std::byte* output, std::size_t pitch,
              std::byte* forward) const {
    if (length_ == 1) return P::load(input).store(output);
    const int last = length_ - 1;
    const bool corrected = !Varies || corrected_;
    const std::byte* const table = table_of(line);
    const Taps end(table);
    const auto taps_at = [&](int i) RETINA_KERNEL {
      return Varies ? Taps(table + std::min(i, last - i) * tap_bytes)
                    : Taps(end.k, end.kae, end.gap);
    };

    P near = P::load(input);
    P sum = near * (corrected ? (end.k + end.kae - end.k * end.e) / (end.gap * end.gap) : 0.5);
    P slope = 0;
    for (int i = 0; i <= last; ++i) {
      __builtin_prefetch(input + i * pitch + vector_bytes);
      const Taps t = taps_at(i);
      const P here = P::load(input + i * pitch);
      t.advance(mul_add(t.k, here, neg_mul_add(t.k, t.e, t.kae) * near), sum, slope);
      sum.store(forward + i * P::size);
      near = here;
    }

    P far = near;
    sum = near * (corrected ? (end.kae + end.k * end.e * end.gap) / (end.gap * end.gap) : 0.5);
    slope = 0;
    for (int i = last; i >= 0; --i) {
      const Taps t = taps_at(i);
      const P here = P::load(input + i * pitch);
      const P ke = t.k * t.e;
      t.advance(
          neg_mul_add(ke * t.e, corrected ? far : near, (t.kae + ke) * (corrected ? near : here)),
          sum, slope);
      P both = P::load(forward + i * P::size) + sum;
      if (Varies && corrected)
        both = both * P::load(table + std::min(i, last - i) * tap_bytes + gain_offset);
      both.store(output + i * pitch);
      far = near;
      near = here;
    }
  }

 private:
  static constexpr int tap_count = 4;  ///< k, k a e, 1 - e, and a gain.
  static constexpr std::size_t tap_bytes = tap_count * P::size;
  static constexpr std::size_t gain_offset = 3 * P::size;

  struct Taps {
    P k, kae, gap, e;

    HWY_INLINE Taps(const P& first, const P& second, const P& third)
        : k(first), kae(second), gap(third), e(1 - gap) {}
    HWY_INLINE explicit Taps(const std::byte* from)
        : Taps(P::load(from), P::load(from + P::size), P::load(from + 2 * P::size)) {}

    /// The recursion runs on differences, which keeps a wide blur exact in single precision.
    HWY_INLINE void advance(const P& drive, P& sum, P& slope) const {
      slope = neg_mul_add(gap * gap, sum, mul_add(e * e, slope, drive));
      sum = sum + slope;
    }
  };

  [[nodiscard]] std::byte* table_of(std::size_t line) const {
    return taps_.data() + (Varies ? line / P::lanes * stored_ * tap_bytes : 0);
  }

  /// Sets the gains to undo the response to a uniform line.
  void even_out(int line) {
    const AlignedBytes cells(2 * length_ * P::size);
    std::fill_n(cells.as<T>(), length_ * P::lanes, T{1});
    smooth(line, cells.data(), cells.data(), P::size, cells.data() + length_ * P::size);
    for (int i = 0; i < stored_; ++i)
      (1 / P::load(cells.data() + i * P::size)).store(table_of(line) + i * tap_bytes + gain_offset);
  }

  int length_;
  int stored_;  ///< Cells of a line that have taps of their own.
  bool corrected_;
  AlignedBytes taps_;
};

}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
