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

enum class DericheKind { uniform, lopsided, corrected };

/// With e = exp(-a) and k = (1 - e)^2/(1 + 2 a e - e^2), the output is F + B - k u, where
///   F[i] = k u[i] + k (a - 1) e u[i-1] + 2 e F[i-1] - e^2 F[i-2]
/// and B is its mirror image. The lopsided output is F + B, with
///   B[i] = k (a + 1) e u[i] - k e^2 u[i+1] + 2 e B[i+1] - e^2 B[i+2]
/// A decay that varies must be symmetric about the middle of each line.
template <class T, DericheKind Kind>
class DericheLines {
  static constexpr bool varies = Kind != DericheKind::uniform;
  static constexpr bool is_lopsided = Kind == DericheKind::lopsided;
  static constexpr bool has_gain = Kind == DericheKind::corrected;

 public:
  using P = LinePack<T>;

  template <class DecayAt>
  DericheLines(std::size_t lines, int length, const DecayAt& decay_at)
      : length_(length),
        stored_(varies ? (length + 1) / 2 : 1),

        taps_(divide_up(lines, P::lanes) * stored_ * tap_bytes) {
    T* next = taps_.as<T>();
    for (int line = 0; line < static_cast<int>(lines); line += P::lanes) {
      for (int i = 0; i < stored_; ++i, next += tap_count * P::lanes) {
        for (int lane = 0; lane < P::lanes; ++lane) {
          // The other taps follow e as it is stored, so that the gain stays 1.
          const double a = std::min(decay_at(line + lane, i), 1e3);
          const double e = static_cast<T>(std::exp(-a));
          const double k = (1 - e) * (1 - e) / (1 + 2 * a * e - e * e);
          const std::array<double, 4> taps{k, k * a, e, 1};
          for (int tap = 0; tap < tap_count; ++tap)
            next[tap * P::lanes + lane] = static_cast<T>(taps[tap]);
        }
      }
      if constexpr (has_gain) even_out(line);
    }
  }

  /// A line's cells are `pitch` bytes apart. `output` may be `input`.
  void smooth(std::size_t line, const std::byte* input, std::byte* output, std::size_t pitch,
              std::byte* forward) const {
    if (length_ == 1) return P::load(input).store(output);
    const int last = length_ - 1;
    const std::byte* const table = table_of(line);
    const std::byte* const next_table = table + stored_ * tap_bytes;
    const Taps end(table);
    const auto taps_at = [&](int i) RETINA_KERNEL {
      return varies ? Taps(table + std::min(i, last - i) * tap_bytes) : Taps(end.k, end.ka, end.e);
    };
    // What each run makes of a uniform line.
    const P share = is_lopsided ? 0.5 : 0.5 * (1 + end.k);

    P near = P::load(input);
    Sum ahead(share * near);
    for (int i = 0; i <= last; ++i) {
      // The next lines' cells, and their taps.
      __builtin_prefetch(input + i * pitch + vector_bytes);
      if constexpr (varies) Pack<T, 2 * P::vectors>::prefetch(next_table + i * (tap_bytes / 2));
      const Taps t = taps_at(i);
      const P here = P::load(input + i * pitch);
      ahead.advance(t.e, t.k * here, (t.ka - t.k) * near).store(forward + i * P::size);
      near = here;
    }

    Sum back(share * near);
    for (int i = last; i >= 0; --i) {
      const Taps t = taps_at(i);
      const P here = P::load(input + i * pitch);
      P both = P::load(forward + i * P::size);
      if constexpr (is_lopsided) {
        both = both + back.advance(t.e, 0, neg_mul_add(t.e, t.k * near, (t.ka + t.k) * here));
      } else {
        both = both - t.k * here + back.advance(t.e, t.k * here, (t.ka - t.k) * near);
      }
      if constexpr (has_gain)
        both = both * P::load(table + std::min(i, last - i) * tap_bytes + gain_offset);
      both.store(output + i * pitch);
      near = here;
    }
  }

 private:
  static constexpr int tap_count = has_gain ? 4 : 3;  ///< k, k a, e, and the gain.
  static constexpr std::size_t tap_bytes = tap_count * P::size;
  static constexpr std::size_t gain_offset = 3 * P::size;

  struct Taps {
    P k, ka, e;

    HWY_INLINE Taps(const P& first, const P& second, const P& third)
        : k(first), ka(second), e(third) {}
    HWY_INLINE explicit Taps(const std::byte* from)
        : Taps(P::load(from), P::load(from + P::size), P::load(from + 2 * P::size)) {}
  };

  /// F or B. In single precision it keeps its slope, not its older value, so that wide blurs stay
  /// exact.
  struct Sum {
    static constexpr bool keeps_slope = std::is_same_v<T, float>;
    P value, other;

    HWY_INLINE explicit Sum(const P& start) : value(start), other(keeps_slope ? 0 : start) {}
    /// The input's part is `plain` + e `decayed`.
    HWY_INLINE P advance(const P& e, const P& plain, const P& decayed) {
      if constexpr (keeps_slope) {
        other =
            neg_mul_add((1 - e) * (1 - e), value, mul_add(e, mul_add(e, other, decayed), plain));
        return value = value + other;
      }
      const P older = mul_add(e, neg_mul_add(e, other, decayed), plain);
      other = value;
      return value = mul_add(e + e, value, older);
    }
  };

  [[nodiscard]] std::byte* table_of(std::size_t line) const {
    return taps_.data() + (varies ? line / P::lanes * stored_ * tap_bytes : 0);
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

  AlignedBytes taps_;
};

}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
