// Vector exp and pow that are right for every argument, which Highway's functions are not.
#if defined(RETINA_KERNELS_MATH_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RETINA_KERNELS_MATH_INL
#undef RETINA_KERNELS_MATH_INL
#else
#define RETINA_KERNELS_MATH_INL
#endif

#include "kernels/cells-inl.hpp"

#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {

constexpr double infinity = std::numeric_limits<double>::infinity();

/// e^x, which overflows to infinity and keeps NaN.
template <class D>
HWY_INLINE hn::Vec<D> exponential(D d, hn::Vec<D> x) {
  constexpr double highest = sizeof(hn::TFromD<D>) == sizeof(double) ? 709.7 : 88.7;
  return hn::IfThenElse(hn::Le(x, all(d, highest)), hn::Exp(d, x), hn::Mul(x, all(d, infinity)));
}

/// Raises vectors to a fixed exponent, by multiplication where that is a small whole number.
class Power {
 public:
  explicit Power(double exponent)
      : exponent_(exponent),
        of_zero_(std::pow(0.0, exponent)),
        whole_(std::abs(exponent) < 1e9 && exponent == std::trunc(exponent)),
        count_(whole_ ? static_cast<int>(exponent) : 0) {}

  template <class D>
  HWY_INLINE hn::Vec<D> operator()(D d, hn::Vec<D> x) const {
    if (count_ == 1) return x;
    if (count_ == 2) return hn::Mul(x, x);
    return whole_ ? by_squaring(d, x) : by_logarithm(d, x);
  }

 private:
  template <class D>
  HWY_INLINE hn::Vec<D> by_squaring(D d, hn::Vec<D> x) const {
    auto y = all(d, 1);
    for (int bits = std::abs(count_); bits != 0; bits /= 2) {
      if (bits % 2 != 0) y = hn::Mul(y, x);
      x = hn::Mul(x, x);
    }
    return count_ < 0 ? hn::Div(all(d, 1), y) : y;
  }

  template <class D>
  HWY_INLINE hn::Vec<D> by_logarithm(D d, hn::Vec<D> x) const {
    const auto y = exponential(d, hn::Mul(all(d, exponent_), hn::Log(d, x)));
    const auto ordinary = hn::And(hn::Gt(x, hn::Zero(d)), hn::Lt(x, all(d, infinity)));
    return hn::IfThenElse(ordinary, y,
                          hn::IfThenElse(hn::Eq(x, hn::Zero(d)), all(d, of_zero_), hn::NaN(d)));
  }

  double exponent_;
  double of_zero_;
  bool whole_;
  int count_;
};

/// One step of a first-order low-pass filter. In this form the gain is 1 however `share` is
/// rounded.
template <class V>
HWY_INLINE V approach(V y, V target, V share) {
  return hn::MulAdd(share, hn::Sub(target, y), y);
}

/// The share of the way to its target that a low-pass filter goes in one step: 1 - exp(-dt/tau).
inline double step_share(double dt, double tau) { return -std::expm1(-dt / tau); }

}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
