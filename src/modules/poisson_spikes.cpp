#include "core/limits.hpp"
#include "kernels/cell_draws.hpp"
#include "modules/module.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modules/poisson_spikes.cpp"
#include <hwy/foreach_target.h>

#include "kernels/cells-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

class PoissonCells {
 public:
  explicit PoissonCells(const ModuleSetup& setup)
      : clock_(setup.clock),
        is_silent_(setup.settles),
        finder_(setup.layout),
        random_(setup.seed, setup.module.id) {}

  template <class P>
  HWY_INLINE P operator()(const Inputs<P>& in) const {
    const auto rates = in.x.unpacked();
    typename P::Lanes counts{};
    for (int lane = 0; lane < P::lanes && !is_silent_; ++lane) {
      const int cell = finder_.cell_at(in.index() + lane);
      if (cell >= 0 && rates[lane] > 0)
        counts[lane] = static_cast<typename P::Cell>(fire(in.block, in.step(), cell, rates[lane]));
    }
    return P::of(counts);
  }

 private:
  /// Intervals have no memory, so each step can start afresh.
  [[nodiscard]] double fire(const Block& block, Step step, int cell, double rate) const {
    const double expected = rate * clock_.dt / 1000;
    if (expected > limits::spikes_per_cell_and_step) return HUGE_VAL;
    RandomDraws random = random_.at(block.trial, cell, step);
    double used = 0;
    for (int count = 0;; ++count) {
      const double draw = random.uniform();
      if (used + draw >= expected) return count;  // Spares the logarithm, which is no smaller.
      used -= std::log1p(-draw);
      if (used >= expected) return count;
      if (block.spikes)
        block.spikes->push_back(spike_in(step, clock_, clock_.dt * used / expected, cell));
    }
  }

  Clock clock_;
  bool is_silent_;
  CellFinder finder_;
  RandomStream random_;
};

Operator make(const ModuleSetup& setup) {
  Operator made = cell_operator(setup.precision(), PoissonCells(setup));

  made.extra_work = 40;
  made.initial_gain = 0;
  return made;
}

}  // namespace
}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace retina {

HWY_EXPORT(make);

ModuleType poisson_spikes() {
  return {
      {.name = "PoissonSpikes",
       .summary = "Independent spikes at a rate of x Hz, or none where x is negative. Their times "
                  "go to a 'spike_times' output.",
       .equation = "y = the number of spikes in the step; a mean past 10,000 counts as infinite. "
                   "Its steady state is 0",
       .fires = true},
      RETINA_DISPATCH(make)};
}

}  // namespace retina
#endif
