#include "core/limits.hpp"
#include "modules/module.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modules/linear_filter.cpp"
#include <hwy/foreach_target.h>

#include "kernels/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

/// Runs `Count` stages, from stage `first` on.
template <int Count, class D>
HWY_INLINE bool cascade(D d, const Block& block, double share, int first, int stages) {
  const auto equation = [=](auto in, auto& stage) RETINA_KERNEL {
    auto y = in.x;
#pragma GCC unroll 4
    for (int i = 0; i < Count; ++i) y = stage[i] = approach(stage[i], y, share);
    return y;
  };
  return for_each_cell<Count>(d, block, equation, first, stages);
}

Operator make(const ModuleSetup& setup) {
  const Parameters& p = setup.parameters;
  const int n = p.text("type") == "Gamma" ? p.integer("n") : 0;
  const int stages = n + 1;
  const double share = step_share(setup.dt, p.number("tau") / std::max(n, 1));
  return block_operator(setup.precision(), stages, [=](auto d, Block block) RETINA_KERNEL {
    // A sweep runs as many stages as fit the registers. Later sweeps work in place.
    int done = 0;
    for (; stages - done > 3; done += 3) {
      cascade<3>(d, block, share, done, stages);
      block.inputs = {&block.output, 1};
    }
    if (stages - done == 3) return cascade<3>(d, block, share, done, stages);
    if (stages - done == 2) return cascade<2>(d, block, share, done, stages);
    return cascade<1>(d, block, share, done, stages);
  });
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

HWY_EXPORT(make);

ModuleType linear_filter() {
  const auto check = [](const Parameters& p, Diagnostics& diagnostics) {
    if (p.text("type") == "Gamma") {
      p.require("n", "a Gamma filter needs its order, a number from 0 up");
      if (p.number("n") != p.integer("n"))
        diagnostics.warn(p.where("n"), "'n' has a fraction, which is dropped, as in COREM");
    } else if (p.number_or("n", 0) >= 1) {
      p.warn_unused({"n"}, "with type 'Exp'", diagnostics);
    }
  };
  return {{.name = "LinearFilter",
           .summary = "A low-pass filter in time, with a gain of 1.",
           .equation = "Exp:    y <- c y + (1 - c) x,  c = exp(-dt/tau)\n"
                       "Gamma:  n + 1 such stages within the step, each with tau/max(n, 1)",
           .parameters = {{.name = "type",
                           .meaning = "one stage or several",
                           .kind = Kind::text,
                           .required = true,
                           .choices = {"Exp", "Gamma"}},
                          {.name = "tau",
                           .meaning = "time constant; a Gamma filter's time to peak",
                           .unit = "ms",
                           .range = positive,
                           .required = true},
                          {.name = "n",
                           .meaning = "order of a Gamma filter; a fraction is dropped",
                           .range = {0, limits::filter_order}}},
           .check = check},
          RETINA_DISPATCH(make)};
}

}  // namespace retina
#endif
