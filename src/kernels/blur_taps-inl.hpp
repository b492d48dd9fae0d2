// The coefficients of a recursive blur, laid out so that a pack holds several lines.
#if defined(RETINA_KERNELS_BLUR_TAPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RETINA_KERNELS_BLUR_TAPS_INL
#undef RETINA_KERNELS_BLUR_TAPS_INL
#else
#define RETINA_KERNELS_BLUR_TAPS_INL
#endif

#include "kernels/blur_recursion-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {

// Both kinds of taps give a reader, a small value that a kernel can keep in registers. `line` is
// the first of a pack, and `i` counts cells along it.

template <class Form>
class UniformTaps {
  using P = typename Form::Lines;

 public:
  explicit UniformTaps(const Feedback& feedback)
      : taps_(Form::taps_of(feedback)), end_(Form::end_matrix(feedback)) {}

  struct Reader {
    std::array<P, 3> taps;
    const double* matrix;
    [[nodiscard]] HWY_INLINE std::array<P, 3> at(std::size_t /*line*/, int /*i*/) const {
      return {taps[0], taps[1], taps[2]};
    }
    [[nodiscard]] HWY_INLINE P end(std::size_t /*line*/, int entry) const { return matrix[entry]; }
  };

  [[nodiscard]] HWY_INLINE Reader reader() const {
    return {{taps_[0], taps_[1], taps_[2]}, end_.data()};
  }

 private:
  Feedback taps_;
  EndMatrix end_;
};

/// Taps that depend on the distance from the centre, stored for one half of each line.
template <class Form>
class RadialTaps {
  using P = typename Form::Lines;
  using T = typename P::Cell;

 public:
  /// `feedback_at(line, offset)` is for the cell `offset` from the middle of `line`.
  template <class FeedbackAt>
  RadialTaps(std::size_t padded_lines, int length, const FeedbackAt& feedback_at)
      : middle_(length / 2),
        taps_(3 * padded_lines * (middle_ + 1) * sizeof(T)),
        ends_(9 * padded_lines * sizeof(T)) {
    T* next = taps_.as<T>();
    for (int line = 0; line < static_cast<int>(padded_lines); line += P::lanes) {
      for (int offset = 0; offset <= middle_; ++offset, next += 3 * P::lanes) {
        for (int lane = 0; lane < P::lanes; ++lane)
          interleave(Form::taps_of(feedback_at(line + lane, offset)), next + lane);
      }
      for (int lane = 0; lane < P::lanes; ++lane)
        interleave(Form::end_matrix(feedback_at(line + lane, middle_)),
                   ends_.as<T>() + 9 * line + lane);
    }
  }

  struct Reader {
    const std::byte* taps;
    const std::byte* ends;
    int middle;

    [[nodiscard]] HWY_INLINE std::array<P, 3> at(std::size_t line, int i) const {
      const std::byte* const a =
          taps + 3 * (line * sizeof(T) * (middle + 1) + std::abs(i - middle) * P::size);
      return {P::load(a), P::load(a + P::size), P::load(a + 2 * P::size)};
    }
    [[nodiscard]] HWY_INLINE P end(std::size_t line, int entry) const {
      return P::load(ends + 9 * line * sizeof(T) + entry * P::size);
    }
  };

  [[nodiscard]] HWY_INLINE Reader reader() const { return {taps_.data(), ends_.data(), middle_}; }

 private:
  template <std::size_t Count>
  static void interleave(const std::array<double, Count>& values, T* lane) {
    for (std::size_t i = 0; i < Count; ++i) lane[i * P::lanes] = static_cast<T>(values[i]);
  }

  int middle_;
  AlignedBytes taps_;
  AlignedBytes ends_;
};

}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
