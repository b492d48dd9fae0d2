// The coefficients of a third-order recursive blur, laid out so that a vector holds several lines.
#if defined(RETINA_KERNELS_BLUR_TAPS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RETINA_KERNELS_BLUR_TAPS_INL
#undef RETINA_KERNELS_BLUR_TAPS_INL
#else
#define RETINA_KERNELS_BLUR_TAPS_INL
#endif

#include "kernels/pack-inl.hpp"
#include "kernels/recursive_blur.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {

template <class D>
struct Taps {
  hn::Vec<D> a1, a2, a3, gain;

  HWY_INLINE Taps(hn::Vec<D> first, hn::Vec<D> second, hn::Vec<D> third)
      : a1(first),
        a2(second),
        a3(third),
        gain(hn::Sub(hn::Sub(hn::Sub(all(D(), 1), a1), a2), a3)) {}
};

/// Turns u[N-1], u[N-2], u[N-3] into y[N-1], y[N], y[N+1], all less x[N-1]: Triggs and Sdika
/// (2006).
inline std::array<double, 9> end_matrix(const Feedback& feedback) {
  const auto [a1, a2, a3] = feedback;
  std::array<double, 9> matrix{1 - a2 - a1 * a3 - a3 * a3,
                               (a1 + a3) * (a2 + a1 * a3),
                               a3 * (a1 + a2 * a3),
                               a1 + a2 * a3,
                               (1 - a2) * (a2 + a1 * a3),
                               a3 * (1 - a2 - a1 * a3 - a3 * a3),
                               a1 * a3 + a2 + a1 * a1 - a2 * a2,
                               a1 * a2 + a3 * a2 * a2 - a1 * a3 * a3 - a3 * a3 * a3 - a2 * a3 + a3,
                               a3 * (a1 + a2 * a3)};
  for (double& entry : matrix) entry /= (1 + a1 - a2 + a3) * (1 + a2 + (a1 - a3) * a3);
  return matrix;
}

// Both kinds of taps give a reader, a small value that a kernel can keep in registers. `group`
// counts vectors of lines, and `i` cells along them.

template <class D>
class UniformTaps {
 public:
  explicit UniformTaps(const Feedback& feedback)
      : feedback_(feedback), end_(end_matrix(feedback)) {}

  struct Reader {
    Taps<D> taps;
    const double* matrix;
    HWY_INLINE Taps<D> at(std::size_t /*group*/, int /*i*/) const { return taps; }
    HWY_INLINE hn::Vec<D> end(std::size_t /*group*/, int entry) const {
      return all(D(), matrix[entry]);
    }
  };

  HWY_INLINE Reader reader() const {
    return {{all(D(), feedback_[0]), all(D(), feedback_[1]), all(D(), feedback_[2])}, end_.data()};
  }

 private:
  Feedback feedback_;
  std::array<double, 9> end_;
};

/// Taps that depend on the distance from the centre, stored for one half of each line.
template <class D>
class RadialTaps {
  using T = hn::TFromD<D>;
  static constexpr std::size_t lanes = hn::MaxLanes(D());

 public:
  /// `feedback_at(line, offset)` is for the cell `offset` from the middle of `line`. The kernel
  /// finds its taps in sequence if `along_lines` says whether it follows one group at a time.
  template <class FeedbackAt>
  RadialTaps(std::size_t padded_lines, int length, bool along_lines, const FeedbackAt& feedback_at)
      : middle_(length / 2),
        group_stride_(3 * lanes * (along_lines ? middle_ + 1 : 1)),
        offset_stride_(3 * (along_lines ? lanes : padded_lines)),
        taps_(3 * padded_lines * (middle_ + 1) * sizeof(T)),
        ends_(9 * padded_lines * sizeof(T)) {
    for (std::size_t group = 0; group < padded_lines / lanes; ++group) {
      for (int offset = 0; offset <= middle_; ++offset) {
        for (std::size_t lane = 0; lane < lanes; ++lane) {
          const Feedback& feedback = feedback_at(static_cast<int>(group * lanes + lane), offset);
          interleave(feedback,
                     taps_.as<T>() + group * group_stride_ + offset * offset_stride_ + lane);
          if (offset == middle_)
            interleave(end_matrix(feedback), ends_.as<T>() + group * 9 * lanes + lane);
        }
      }
    }
  }

  struct Reader {
    const T* taps;
    const T* ends;
    std::size_t group_stride;
    std::size_t offset_stride;
    int middle;

    HWY_INLINE Taps<D> at(std::size_t group, int i) const {
      const T* const a = taps + group * group_stride + std::abs(i - middle) * offset_stride;
      return {hn::Load(D(), a), hn::Load(D(), a + lanes), hn::Load(D(), a + 2 * lanes)};
    }
    HWY_INLINE hn::Vec<D> end(std::size_t group, int entry) const {
      return hn::Load(D(), ends + (group * 9 + entry) * lanes);
    }
  };

  HWY_INLINE Reader reader() const {
    return {taps_.as<T>(), ends_.as<T>(), group_stride_, offset_stride_, middle_};
  }

 private:
  template <std::size_t Count>
  static void interleave(const std::array<double, Count>& values, T* lane) {
    for (std::size_t i = 0; i < Count; ++i) lane[i * lanes] = static_cast<T>(values[i]);
  }

  int middle_;
  std::size_t group_stride_;
  std::size_t offset_stride_;
  AlignedBytes taps_;
  AlignedBytes ends_;
};

}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
