#include "modules/module.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modules/high_pass_filter.cpp"
#include <hwy/foreach_target.h>

#include "kernels/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

Operator make(const ModuleSetup& setup) {
  const double weight = setup.parameters.number("weight");
  const double share = step_share(setup.dt, setup.parameters.number("tau"));
  Operator made = cell_operator<1>(setup.precision(), [=](auto in, auto& low) RETINA_KERNEL {
    low[0] = approach(low[0], in.x, share);
    return neg_mul_add(weight, low[0], in.x);
  });
  made.initial_gain = 1 - weight;
  return made;
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

HWY_EXPORT(make);

ModuleType high_pass_filter() {
  return {{.name = "HighPassFilter",
           .summary = "Takes a share of the recent mean away. It starts adapted to an input of its "
                      "initial value.",
           .equation = "m <- c m + (1 - c) x,  c = exp(-dt/tau)\n"
                       "y = x - weight m",
           .parameters = {{.name = "tau",
                           .meaning = "time constant of the mean",
                           .unit = "ms",
                           .range = not_negative,
                           .required = true},
                          {.name = "weight",
                           .meaning = "1 leaves no sustained response",
                           .fallback = "1"}}},
          RETINA_DISPATCH(make)};
}

}  // namespace retina
#endif
