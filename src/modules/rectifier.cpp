#include "modules/module.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modules/rectifier.cpp"
#include <hwy/foreach_target.h>

#include "kernels/cells-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

Operator make(const ModuleSetup& setup) {
  const double gain = setup.parameters.number("gain");
  const double threshold = setup.parameters.number("threshold");
  const double offset = setup.parameters.number("offset");
  return cell_operator(setup.precision(), [=](auto in) RETINA_KERNEL {
    return max(mul_add(gain, in.x - threshold, offset), 0);
  });
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

HWY_EXPORT(make);

ModuleType rectifier() {
  return {
      {.name = "Rectifier",
       .summary = "Passes what is positive.",
       .equation = "y = max(0, offset + gain (x - threshold))",
       .parameters = {{.name = "threshold", .meaning = "is taken from the input", .fallback = "0"},
                      {.name = "gain",
                       .meaning = "a negative one passes the other half",
                       .fallback = "1"},
                      {.name = "offset", .meaning = "such as a resting rate", .fallback = "0"}}},
      RETINA_DISPATCH(make)};
}

}  // namespace retina
#endif
