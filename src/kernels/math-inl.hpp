// exp and pow of packs, right for every argument. Highway has no pow, and its exp loses NaN.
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

constexpr double series_reach = std::numbers::ln2 / 2;

/// The first `Count` terms of (e^x - 1)/x, with later ones folded in by Chebyshev economisation.
template <int Count>
constexpr std::array<double, Count> growth_terms() {
  constexpr int full = Count + 4;
  std::array<long double, full> terms{1};  // 1/(i + 1)!
  for (int i = 1; i < full; ++i) terms[i] = terms[i - 1] / (i + 1);
  for (int n = full - 1; n >= Count; --n) {
    long double part = terms[n];
    for (int m = 1; 2 * m <= n; ++m) {
      part *=
          -series_reach * series_reach * (n - 2 * m + 2) * (n - 2 * m + 1) / (4.0L * m * (n - m));
      terms[n - 2 * m] -= part;
    }
  }
  std::array<double, Count> rounded{};
  std::copy_n(terms.begin(), Count, rounded.begin());
  return rounded;
}

/// (e^x - 1)/x. It is exact to rounding for abs(x) up to series_reach.
template <class P>
HWY_INLINE P growth_series(P x) {
  constexpr int count = std::is_same_v<typename P::Cell, double> ? 11 : 6;
  constexpr auto terms = growth_terms<count>();
  // Odd and even powers form two short chains, which run side by side.
  const P square = x * x;
  const auto every_other = [&](int first) RETINA_KERNEL {
    const int last = count - 1 - (count - 1 - first) % 2;
    P sum = terms[last];
#pragma GCC unroll 8
    for (int i = last - 2; i >= first; i -= 2) sum = mul_add(sum, square, terms[i]);
    return sum;
  };
  return mul_add(mul_add(every_other(2), x, every_other(1)), x, terms[0]);
}

/// e^x = 2^n e^r, with x = n ln(2) + r. Within a factor of 5 of the type's limits it is 0 or
/// infinite.
template <class P>
HWY_INLINE P exponential(P x) {
  using T = typename P::Cell;
  constexpr bool is_double = std::is_same_v<T, double>;
  constexpr int fraction_bits = std::numeric_limits<T>::digits - 1;
  constexpr double reach = is_double ? 708.3 : 87.3;
  // Adding this rounds to a whole number, and leaves 2^n's exponent field in the lowest bits.
  constexpr double shifter =
      1.5 * (std::uint64_t{1} << fraction_bits) + std::numeric_limits<T>::max_exponent - 1;
  // ln(2) in two parts, of which n times the first is exact.
  constexpr double ln2_high = is_double ? 0x1.62e42feep-1 : 0x1.62ep-1;
  constexpr auto ln2_low = static_cast<double>(std::numbers::ln2_v<long double> - ln2_high);

  const P shifted = mul_add(x, std::numbers::log2e, shifter);
  const P n = shifted - shifter;
  const P r = neg_mul_add(n, ln2_low, neg_mul_add(n, ln2_high, x));
  const P power = shifted.map([](auto bits) RETINA_KERNEL {
    const typename P::D d;
    return hn::BitCast(
        d, hn::ShiftLeft<fraction_bits>(hn::BitCast(hn::RebindToUnsigned<typename P::D>(), bits)));
  });
  const P y = mul_add(growth_series(r), r * power, power);
  if (x.is_within(reach)) [[likely]]
    return y;
  return select(x < -reach, 0, select(reach < x, infinity, y));
}

/// (1 - exp(-time G))/G: the change of a potential per unit of net current. It stays exact as G
/// goes to 0.
template <class P>
HWY_INLINE P step_response(P conductance, P time) {
  const P exponent = conductance * -time;
  if (exponent.is_within(series_reach)) [[likely]]
    return time * growth_series(exponent);
  return select(abs(exponent) <= series_reach, time * growth_series(exponent),
                (1 - exponential(exponent)) / conductance);
}

/// Raises packs to a fixed exponent, by multiplication where that is a whole number.
class Power {
 public:
  explicit Power(double exponent)
      : exponent_(exponent),
        of_zero_(std::pow(0.0, exponent)),
        whole_(std::abs(exponent) < 1e9 && exponent == std::trunc(exponent)),
        count_(whole_ ? static_cast<int>(exponent) : 0) {}

  /// Whether some finite numbers have no such power.
  [[nodiscard]] bool can_fail() const { return !whole_ || count_ < 0; }

  template <class P>
  HWY_INLINE P operator()(P x) const {
    if (count_ == 1) return x;
    if (count_ == 2) return x * x;
    return whole_ ? by_squaring(x) : by_logarithm(x);
  }

 private:
  template <class P>
  HWY_INLINE P by_squaring(P x) const {
    P y = 1;
    for (int bits = std::abs(count_); bits != 0; bits /= 2) {
      if (bits % 2 != 0) y = y * x;
      x = x * x;
    }
    return count_ < 0 ? 1 / y : y;
  }

  template <class P>
  HWY_INLINE P by_logarithm(P x) const {
    const P logarithm =
        x.map([](auto each) RETINA_KERNEL { return hn::Log(typename P::D(), each); });
    const P y = select(x < infinity, exponential(exponent_ * logarithm), x);
    return select(x <= 0, select(x < 0, std::numeric_limits<double>::quiet_NaN(), of_zero_), y);
  }

  double exponent_;
  double of_zero_;
  bool whole_;
  int count_;
};

/// One step of a first-order low-pass filter. In this form the gain is 1 however `share` is
/// rounded.
template <class P>
HWY_INLINE P approach(P y, P target, double share) {
  return mul_add(share, target - y, y);
}

/// The share of the way to its target that a low-pass filter goes in one step: 1 - exp(-dt/tau).
inline double step_share(double dt, double tau) { return -std::expm1(-dt / tau); }

}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
