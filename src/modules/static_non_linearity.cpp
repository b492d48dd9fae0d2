#include "modules/module.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modules/static_non_linearity.cpp"
#include <hwy/foreach_target.h>

#include "modules/power_law-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

Operator make(const ModuleSetup& setup) {
  const PowerLaw law = PowerLaw::from(setup.parameters);
  if (setup.parameters.number("exponent") == 1) {  // By far the most common.
    return cell_operator(setup.precision(), [=](auto in) RETINA_KERNEL {
      return mul_add(law.slope, max(in.x, law.threshold), law.offset);
    });
  }
  Operator made =
      cell_operator(setup.precision(), [=](auto in) RETINA_KERNEL { return law(in.x); });
  made.can_fail = law.power.can_fail();
  return made;
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

HWY_EXPORT(make);

ModuleType static_non_linearity() {
  return {{.name = "StaticNonLinearity",
           .summary = "A gain, an offset, a rectifier and a power law.",
           .equation = "y = (slope max(x, threshold) + offset)^exponent",
           .parameters = power_law_parameters()},
          RETINA_DISPATCH(make)};
}

}  // namespace retina
#endif
