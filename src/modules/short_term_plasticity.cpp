#include "modules/module.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modules/short_term_plasticity.cpp"
#include <hwy/foreach_target.h>

#include "modules/power_law-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

Operator make(const ModuleSetup& setup) {
  const Parameters& p = setup.parameters;
  const PowerLaw law = PowerLaw::from(p);
  const double target = p.given("VInf") ? p.number("VInf") / p.number("kd") : p.number("kd");
  const double slow_share = step_share(setup.dt, p.number("tau"));
  const double fast_share = std::isinf(setup.dt) && p.number("kf") > 0 ? 1 : p.number("kf");
  return cell_operator<2>(setup.precision(), [=](auto in, auto& state) RETINA_KERNEL {
    auto& [k, s] = state;
    k = approach(k, target / (abs(in.x) + 0.01), slow_share);
    s = approach(s, k * abs(in.x), fast_share);
    return law(in.x, law.offset + s);
  });
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

HWY_EXPORT(make);

ModuleType short_term_plasticity() {
  const auto check = [](const Parameters& p, Diagnostics& diagnostics) {
    if (p.given("VInf") && p.number("kd") == 0)
      diagnostics.error(p.where("kd"), "'kd' divides 'VInf', so it cannot be 0");
  };
  const std::vector<Parameter> adaptation{
      {.name = "kf",
       .meaning = "rate of the fast offset S",
       .unit = "per step",
       .range = not_negative,
       .required = true},
      {.name = "kd", .meaning = "sets the level that S adapts to", .required = true},
      {.name = "tau",
       .meaning = "time constant of the slow gain k",
       .unit = "ms",
       .range = positive,
       .required = true},
      {.name = "VInf", .meaning = "selects the form of COREM's 2015 manual"}};
  return {{.name = "ShortTermPlasticity",
           .summary =
               "A synapse whose offset follows the size of its input quickly, and adapts slowly.",
           .equation = "k_inf = kd/(abs(x) + 0.01),  or VInf/(kd (abs(x) + 0.01))\n"
                       "k <- k_inf + (k - k_inf) exp(-dt/tau)\n"
                       "S <- S + kf (k abs(x) - S)\n"
                       "y = (slope max(x, threshold) + offset + S)^exponent",
           .parameters = adaptation + power_law_parameters(),
           .check = check},
          RETINA_DISPATCH(make)};
}

}  // namespace retina
#endif
