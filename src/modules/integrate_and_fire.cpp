#include "core/limits.hpp"
#include "modules/module.hpp"

namespace retina {
namespace {

/// One cell through one step. Times are in seconds here, and currents and conductances in hertz.
class Neuron {
 public:
  struct State {
    double potential = 0;
    double refractory_left = 0;
    double adaptation = 0;
  };

  Neuron(const Parameters& p, Clock clock)
      : dt_(clock.dt / 1000),
        leak_(p.number("leak")),
        usual_response_(response(leak_, dt_)),
        noise_(p.number("noise") * std::sqrt(2 / dt_)),
        refractory_(p.number("refractory") / 1000),
        refractory_deviation_(p.number("refractory_sd") / 1000),
        increment_(p.number("adaptation")),
        kept_(std::exp(-clock.dt / p.number("adaptation_tau"))),
        reversal_(p.number("adaptation_E")) {}

  /// Calls `fire(seconds into the step)`, and returns how often; infinity if that is past the
  /// limit.
  template <class Fire>
  double step(State& cell, double current, RandomDraws& random, Fire fire) const {
    if (noise_ > 0) current += noise_ * std::sqrt(leak_ + cell.adaptation) * random.normal();
    cell.adaptation *= kept_;
    int count = 0;
    double time = cell.refractory_left;
    for (; time < dt_; time += draw_refractory(random)) {
      const double g = leak_ + cell.adaptation;
      const double drive = current + cell.adaptation * reversal_;
      const double reach = time == 0 && g == leak_ ? usual_response_ : response(g, dt_ - time);
      const double reached = cell.potential + (drive - g * cell.potential) * reach;
      if (reached < 1 || drive <= g) {
        cell.potential = reached;
        break;
      }
      if (++count > limits::spikes_per_cell_and_step) return HUGE_VAL;
      const double without_leak = std::max(1 - cell.potential, 0.0) / (drive - g);
      time = std::min(time + (g > 0 ? std::log1p(g * without_leak) / g : without_leak), dt_);
      fire(time);
      cell.potential = 0;
      cell.adaptation += increment_;
    }
    cell.refractory_left = std::max(time - dt_, 0.0);
    return count;
  }

 private:
  /// The change of potential per unit of net current.
  static double response(double g, double time) {
    return g > 0 ? -std::expm1(-g * time) / g : time;
  }

  double draw_refractory(RandomDraws& random) const {
    return refractory_deviation_ > 0
               ? std::max(refractory_ + refractory_deviation_ * random.normal(), 0.0)
               : refractory_;
  }

  double dt_;
  double leak_;
  double usual_response_;
  double noise_;
  double refractory_;
  double refractory_deviation_;
  double increment_;
  double kept_;
  double reversal_;
};

template <class T>
class Neurons final : public CellOperator {
  static constexpr std::size_t line = vector_bytes / sizeof(T);

 public:
  explicit Neurons(const ModuleSetup& setup)
      : neuron_(setup.parameters, setup.clock),
        clock_(setup.clock),
        random_(setup.seed, setup.module.id),
        width_(setup.layout.grid.width),
        stride_(setup.layout.stride()),
        starts_at_random_(setup.parameters.flag("random_start")),
        is_silent_(setup.settles) {}

  [[nodiscard]] int states() const override { return 3; }

  [[nodiscard]] bool run(const Block& block) const override {
    bool finite = true;
    for (int k = 0; k < block.count; ++k) {
      const auto* const input = reinterpret_cast<const T*>(block.cells(block.inputs[0], k));
      auto* const output = reinterpret_cast<T*>(block.cells(block.output, k));
      std::size_t x = block.offset / sizeof(T) % stride_;
      std::size_t cell = block.offset / sizeof(T) / stride_ * width_ + std::min(x, width_);
      for (std::size_t i = 0; i < block.bytes / sizeof(T); ++i, x = x + 1 == stride_ ? 0 : x + 1) {
        T* const stored = reinterpret_cast<T*>(block.state) + i / line * 3 * line + i % line;
        const bool runs = x < width_ && finite && !is_silent_;
        output[i] =
            runs ? static_cast<T>(step(block, block.step + k, cell++, input[i], stored)) : 0;
        finite = finite && std::isfinite(output[i]);
      }
    }
    return finite;
  }

 private:
  double step(const Block& block, Step now, std::size_t cell, double current, T* stored) const {
    RandomDraws random = random_.at(block.trial, cell, now);
    Neuron::State state{stored[0], stored[line], stored[2 * line]};
    if (now == 0) state = {starts_at_random_ ? random.uniform() : 0};
    const double count = neuron_.step(state, current, random, [&](double seconds) {
      if (block.spikes)
        block.spikes->push_back(
            {now, std::min(clock_.time(now) + 1000 * seconds, clock_.time(now + 1)), cell});
    });
    stored[0] = static_cast<T>(state.potential);
    stored[line] = static_cast<T>(state.refractory_left);
    stored[2 * line] = static_cast<T>(state.adaptation);
    return count;
  }

  Neuron neuron_;
  Clock clock_;
  RandomStream random_;
  std::size_t width_;
  std::size_t stride_;
  bool starts_at_random_;
  bool is_silent_;
};

Chain make(const ModuleSetup& setup) {
  return with_cell_type(setup.precision(), [&]<class T>(T /*type*/) {
    return Operator{.cell = std::make_unique<Neurons<T>>(setup), .initial_gain = 0};
  });
}

void check(const Parameters& p, Diagnostics& diagnostics) {
  p.warn_unused({"initial"}, "here; see 'random_start'", diagnostics);
}

}  // namespace

ModuleType integrate_and_fire() {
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
           "y = the number of spikes in the step; past 10,000 it counts as infinite",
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
      make};
}

}  // namespace retina
