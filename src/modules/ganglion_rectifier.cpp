#include "modules/module.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modules/ganglion_rectifier.cpp"
#include <hwy/foreach_target.h>

#include "kernels/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

Operator make(const ModuleSetup& setup) {
  const Parameters& p = setup.parameters;
  const double slope = p.number("sign") < 0 ? -p.number("gain") : p.number("gain");
  const double offset = -p.number("gain") * p.number("threshold");
  const double rest = p.number("at_threshold");
  const double softness = 1 / (p.number_or("ceiling", infinity) - rest);
  const double knee = rest > 0 ? rest : 1;  // Keeps 0/0 away.
  return cell_operator(setup.precision(), [=](auto in) RETINA_KERNEL {
    const auto u = mul_add(slope, in.x, offset);
    const auto above = 0 < u;
    return select(above, decltype(u)(rest), 0) +
           select(above, u, rest * rest) / select(above, mul_add(u, softness, 1), knee - u);
  });
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

HWY_EXPORT(make);

ModuleType ganglion_rectifier() {
  const auto check = [](const Parameters& p, Diagnostics& diagnostics) {
    if (p.number_or("ceiling", HUGE_VAL) <= p.number("at_threshold"))
      diagnostics.error(p.where("ceiling"), "'ceiling' must be above 'at_threshold'");
  };
  return {
      {.name = "GanglionRectifier",
       .summary =
           "The smooth rectifier of Wohrer and Kornprobst (2009), from bipolar to ganglion cells.",
       .equation = "u = gain (sign x - threshold),  i = at_threshold\n"
                   "y = i + u/(1 + u/(ceiling - i))  if u > 0,  else i^2/(i - u)",
       .parameters =
           {{.name = "sign",
             .meaning = "negative for -1, an OFF cell; otherwise 1",
             .fallback = "1"},
            {.name = "gain", .meaning = "slope at the threshold", .unit = "Hz", .required = true},
            {.name = "threshold", .meaning = "where it turns linear", .fallback = "0"},
            {.name = "at_threshold",
             .meaning = "the output there",
             .unit = "Hz",
             .range = not_negative,
             .required = true},
            {.name = "ceiling",
             .meaning = "what the output tends to; left out, there is none",
             .unit = "Hz",
             .range = positive}},
       .check = check},
      RETINA_DISPATCH(make)};
}

}  // namespace retina
#endif
