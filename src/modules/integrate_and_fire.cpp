#include "core/limits.hpp"
#include "kernels/cell_draws.hpp"
#include "modules/module.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "modules/integrate_and_fire.cpp"
#include <hwy/foreach_target.h>

#include "kernels/math-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {
namespace {

/// Times are in seconds here, and currents and conductances in hertz.
class Neurons {
 public:
  Neurons(const ModuleSetup& setup, const Parameters& p)
      : clock_(setup.clock),
        dt_(clock_.dt / 1000),
        leak_(p.number("leak")),
        noise_(p.number("noise") * std::sqrt(2 / dt_)),
        refractory_(p.number("refractory") / 1000),
        refractory_deviation_(p.number("refractory_sd") / 1000),
        increment_(p.number("adaptation")),
        kept_(std::exp(-clock_.dt / p.number("adaptation_tau"))),
        reversal_(p.number("adaptation_E")),
        most_current_(1 / std::max(dt_ / limits::spikes_per_cell_and_step - refractory_, 0.0)),
        starts_at_random_(p.flag("random_start")),
        is_silent_(setup.settles),
        has_gaps_(setup.layout.grid.warp != nullptr),
        finder_(setup.layout),
        random_(setup.seed, setup.module.id) {}

  template <class P>
  HWY_INLINE P operator()(const Inputs<P>& in, std::array<P, 3>& state) const {
    if (is_silent_) return 0;
    auto& [v, refractory_left, h] = state;
    if (in.step() == 0) {
      v = starts_at_random_ ? draws(&RandomDraws::uniform, in, -1) : P(0);
      refractory_left = h = 0;
    }
    P current = in.x;
    if (noise_ > 0)
      current =
          mul_add(noise_ * sqrt(leak_ + h), draws(&RandomDraws::normal, in, in.step()), current);
    if ((most_current_ < current).bits() != 0) return select(most_current_ < current, infinity, 0);
    h = h * kept_;

    // Each round takes every cell to its next spike, or to the end of the step.
    P time = refractory_left;
    P count = 0;
    for (int round = 1; (time < dt_).bits() != 0; ++round) {
      if (round > limits::spikes_per_cell_and_step) return select(time < dt_, infinity, count);
      const P g = leak_ + h;
      const P drive = mul_add(h, reversal_, current);
      const P reached = mul_add(neg_mul_add(g, v, drive), step_response(g, max(dt_ - time, 0)), v);
      const auto fires = (1 <= reached) & (g < drive) & (time < dt_);
      if (fires.bits() == 0) {
        v = reached;
        break;
      }
      const P spike_time = min(time + time_to_threshold(v, g, drive), dt_);
      time = select(fires, spike_time + fire(in, fires.bits(), spike_time, round), max(time, dt_));
      v = select(fires, 0, reached);
      h = select(fires, h + increment_, h);
      count = select(fires, count + 1, count);
    }
    refractory_left = max(time - dt_, 0);
    return has_gaps_ && (0 < count).bits() != 0 ? without_gaps(in, count) : count;
  }

 private:
  template <class P>
  static HWY_INLINE P time_to_threshold(const P& v, const P& g, const P& drive) {
    const P without_leak = max(1 - v, 0) / (drive - g);
    const P logarithm = (g * without_leak).map([](auto each) RETINA_KERNEL {
      return hn::Log1p(typename P::D(), each);
    });
    return select(0 < g, logarithm / g, without_leak);
  }

  template <class P>
  HWY_INLINE P draws(double (RandomDraws::*draw)(), const Inputs<P>& in, Step moment) const {
    typename P::Lanes lanes;
    draw_for_cells(draw, random_, in.block.trial, moment, finder_, in.index(), lanes);
    return P::of(lanes);
  }

  template <class P>
  [[nodiscard]] HWY_INLINE P without_gaps(const Inputs<P>& in, const P& count) const {
    auto counts = count.unpacked();
    for (int lane = 0; lane < P::lanes; ++lane) {
      if (finder_.cell_at(in.index() + lane) < 0) counts[lane] = 0;
    }
    return P::of(counts);
  }

  /// Hands on the spikes of the lanes in `firing`, and returns their refractory periods.
  template <class P>
  HWY_INLINE P fire(const Inputs<P>& in, std::uint64_t firing, const P& time,
                    std::uint64_t round) const {
    const auto times = time.unpacked();
    auto periods = P(refractory_).unpacked();
    const Step step = in.step();
    for (; firing != 0; firing &= firing - 1) {
      const int lane = std::countr_zero(firing);
      const int cell = finder_.cell_at(in.index() + lane);
      if (cell < 0) continue;
      if (in.block.spikes)
        in.block.spikes->push_back(spike_in(step, clock_, 1000.0 * times[lane], cell));
      if (refractory_deviation_ == 0) continue;
      const double z = random_.at(in.block.trial, round << 32 | cell, step).normal();
      periods[lane] =
          static_cast<typename P::Cell>(std::max(refractory_ + refractory_deviation_ * z, 0.0));
    }
    return P::of(periods);
  }

  Clock clock_;
  double dt_;
  double leak_;
  double noise_;
  double refractory_;
  double refractory_deviation_;
  double increment_;
  double kept_;
  double reversal_;
  double most_current_;  ///< More would pass the limit on spikes.
  bool starts_at_random_;
  bool is_silent_;
  bool has_gaps_;
  CellFinder finder_;
  RandomStream random_;
};

Operator make(const ModuleSetup& setup) {
  Operator made = cell_operator<3>(setup.precision(), Neurons(setup, setup.parameters));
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

ModuleType integrate_and_fire() {
  const auto check = [](const Parameters& p, Diagnostics& diagnostics) {
    p.warn_unused({"initial"}, "here; see 'random_start'", diagnostics);
  };
  return {
      {.name = "IntegrateAndFire",
       .summary = "Leaky integrate-and-fire cells, driven by a current in Hz. Their exact spike "
                  "times go to a 'spike_times' output.",
       .equation =
           "dv/dt = x + noise sqrt(2 g/dt) z + h adaptation_E - g v,  g = leak + h,  t in seconds\n"
           "z is standard normal, and new for each cell and step\n"
           "at v = 1 it fires, h grows by 'adaptation', and v is held at 0 for the refractory "
           "period\n"
           "h <- h exp(-dt/adaptation_tau) at the start of each step\n"
           "y = the number of spikes in the step; past 10,000 it counts as infinite. Its steady "
           "state is 0",
       .parameters = {{.name = "leak",
                       .meaning = "conductance",
                       .unit = "Hz",
                       .range = not_negative,
                       .fallback = "50"},
                      {.name = "noise",
                       .meaning = "standard deviation of v, far from the threshold",
                       .range = not_negative,
                       .fallback = "0"},
                      {.name = "refractory",
                       .meaning = "mean period",
                       .unit = "ms",
                       .range = not_negative,
                       .fallback = "3"},
                      {.name = "refractory_sd",
                       .meaning = "its standard deviation",
                       .unit = "ms",
                       .range = not_negative,
                       .fallback = "0"},
                      {.name = "random_start",
                       .meaning = "whether v starts between 0 and 1, or at 0",
                       .kind = Kind::flag,
                       .fallback = "False"},
                      {.name = "adaptation",
                       .meaning = "conductance that a spike adds",
                       .unit = "Hz",
                       .range = not_negative,
                       .fallback = "0"},
                      {.name = "adaptation_tau",
                       .meaning = "its time constant",
                       .unit = "ms",
                       .range = not_negative,
                       .fallback = "100"},
                      {.name = "adaptation_E",
                       .meaning = "its reversal potential",
                       .fallback = "0"}},
       .check = check,
       .fires = true},
      RETINA_DISPATCH(make)};
}

}  // namespace retina
#endif
