#if defined(RETINA_MODULES_POWER_LAW_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RETINA_MODULES_POWER_LAW_INL
#undef RETINA_MODULES_POWER_LAW_INL
#else
#define RETINA_MODULES_POWER_LAW_INL
#endif

#include "kernels/math-inl.hpp"
#include "modules/power_law.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {

/// (slope max(x, threshold) + offset)^exponent, or with the exponent on the input alone.
struct PowerLaw {
  double slope;
  double offset;
  Power power;
  double threshold;
  bool on_input;

  static PowerLaw from(const Parameters& p) {
    return {p.number("slope"), p.number("offset"), Power(p.number("exponent")),
            p.number_or("threshold", -infinity), p.text("exponent_on") == "input"};
  }

  /// With `bias` in the place of the offset.
  template <class P>
  HWY_INLINE P operator()(P x, P bias) const {
    x = max(x, threshold);
    const P raised = power(on_input ? x : mul_add(slope, x, bias));
    return on_input ? mul_add(slope, raised, bias) : raised;
  }

  template <class P>
  HWY_INLINE P operator()(P x) const {
    return (*this)(x, P(offset));
  }
};

}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
