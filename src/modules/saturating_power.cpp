#include "modules/module.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modules/saturating_power.cpp"
#include <hwy/foreach_target.h>

#include "kernels/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

Operator make(const ModuleSetup& setup) {
  const Parameters& p = setup.parameters;
  const double gain = p.number("gain");
  const double threshold = p.number("threshold");
  const double softness = 1 / p.number_or("ceiling", infinity);
  const Power power(p.number("exponent"));
  const bool symmetric = p.flag("symmetric");
  const auto half = [=](auto x) RETINA_KERNEL {
    const auto u = gain * power(max(x - threshold, 0));
    return u / mul_add(u, softness, 1);
  };
  return cell_operator(setup.precision(), [=](auto in) RETINA_KERNEL {
    // Both halves can be active only under a negative threshold.
    if (symmetric && threshold < 0) return half(in.x) + half(-in.x);
    return half(symmetric ? abs(in.x) : in.x);
  });
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

HWY_EXPORT(make);

ModuleType saturating_power() {
  return {
      {.name = "SaturatingPower",
       .summary =
           "A rectified power law with a soft ceiling, such as drives contrast gain control.",
       .equation = "q(x) = u/(1 + u/ceiling),  u = gain max(x - threshold, 0)^exponent\n"
                   "y = q(x), plus q(-x) if symmetric",
       .parameters =
           {{.name = "gain",
             .meaning = "multiplies the power",
             .range = not_negative,
             .fallback = "1"},
            {.name = "threshold", .meaning = "lower inputs give 0", .fallback = "0"},
            {.name = "exponent", .meaning = "of the power law", .range = positive, .fallback = "1"},
            {.name = "symmetric",
             .meaning = "whether negative inputs count too",
             .kind = Kind::flag,
             .fallback = "False"},
            {.name = "ceiling",
             .meaning = "what q tends to; left out, there is none",
             .range = positive}}},
      RETINA_DISPATCH(make)};
}

}  // namespace retina
#endif
