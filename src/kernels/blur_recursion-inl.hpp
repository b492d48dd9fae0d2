// Two forms of the recursion of recursive_blur.hpp, on a pack of lines.
#if defined(RETINA_KERNELS_BLUR_RECURSION_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RETINA_KERNELS_BLUR_RECURSION_INL
#undef RETINA_KERNELS_BLUR_RECURSION_INL
#else
#define RETINA_KERNELS_BLUR_RECURSION_INL
#endif

#include "kernels/pack-inl.hpp"
#include "kernels/recursive_blur.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {

using EndMatrix = std::array<double, 9>;

/// The state is the last three outputs. This is the faster form, but rounding errors grow as 1/B.
template <class P>
struct DirectForm {
  using Lines = P;
  P y, second, third;

  static Feedback taps_of(const Feedback& feedback) { return feedback; }

  /// Turns u[N-1], u[N-2], u[N-3] into y[N-1], y[N], y[N+1], all less x[N-1]: Triggs and Sdika
  /// (2006).
  static EndMatrix end_matrix(const Feedback& feedback) {
    const auto [a1, a2, a3] = feedback;
    EndMatrix matrix{1 - a2 - a1 * a3 - a3 * a3,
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

  static HWY_INLINE DirectForm at_rest(const P& x) { return {x, x, x}; }

  // y comes last, so that consecutive samples are one multiply-add apart.
  HWY_INLINE P advance(const std::array<P, 3>& a, const P& x) {
    const P older = mul_add(a[1], second, mul_add(a[2], third, (1 - a[0] - a[1] - a[2]) * x));
    third = second;
    second = y;
    return y = mul_add(a[0], y, older);
  }
};

/// The state is the last output, and its first and second differences. Wide blurs need this in
/// single precision.
template <class P>
struct DifferenceForm {
  using Lines = P;
  P y, second, third;

  static Feedback taps_of(const Feedback& feedback) {
    const auto [a1, a2, a3] = feedback;
    return {1 - a1 - a2 - a3, -(1 + a2 + 2 * a3), a3};
  }

  /// The change between the two forms' states is its own inverse.
  static EndMatrix end_matrix(const Feedback& feedback) {
    constexpr EndMatrix change{1, 0, 0, 1, -1, 0, 1, -2, 1};
    const auto product = [](const EndMatrix& a, const EndMatrix& b) {
      EndMatrix c{};
      for (int i = 0; i < 9; ++i) {
        for (int k = 0; k < 3; ++k) c[i] += a[i / 3 * 3 + k] * b[3 * k + i % 3];
      }
      return c;
    };
    return product(change, product(DirectForm<P>::end_matrix(feedback), change));
  }

  static HWY_INLINE DifferenceForm at_rest(const P& x) { return {x, 0, 0}; }

  HWY_INLINE P advance(const std::array<P, 3>& a, const P& x) {
    third = mul_add(a[0], x - y, mul_add(a[1], second, a[2] * third));
    y = y + second + third;
    second = second + third;
    return y;
  }
};

/// From the end of the forward run to the start of the backward one; y becomes the last output.
template <class Form, class Entry>
HWY_INLINE void turn(Form& state, const typename Form::Lines& last_input, Entry entry) {
  const Form rest = Form::at_rest(last_input);
  const Form gap{state.y - rest.y, state.second - rest.second, state.third - rest.third};
  const auto row = [&](int i) RETINA_KERNEL {
    return mul_add(entry(i + 2), gap.third, mul_add(entry(i + 1), gap.second, entry(i) * gap.y));
  };
  state.y = row(0) + rest.y;
  state.second = row(3) + rest.second;
  state.third = row(6) + rest.third;
}

}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
