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
  template <class D>
  HWY_INLINE hn::Vec<D> operator()(D d, hn::Vec<D> x, hn::Vec<D> bias) const {
    x = hn::Max(x, all(d, threshold));
    const auto raised = power(d, on_input ? x : hn::MulAdd(all(d, slope), x, bias));
    return on_input ? hn::MulAdd(all(d, slope), raised, bias) : raised;
  }

  template <class D>
  HWY_INLINE hn::Vec<D> operator()(D d, hn::Vec<D> x) const {
    return (*this)(d, x, all(d, offset));
  }
};

}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
