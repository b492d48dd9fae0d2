#include "plain_evaluator.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace retina::testing {
namespace {

/// Young and van Vliet's filter on one line, with each cell's own sigma. The end is found by
/// running on over a long continuation, with the first cell's coefficients, rather than by a
/// matrix.
Numbers blur_line(const Numbers& x, const Numbers& sigmas) {
  const auto advance = [](double s, double input, std::array<double, 3>& past) {
    const double q =
        s < 2.5 ? 3.97156 - 4.14554 * std::sqrt(1 - 0.26891 * s) : 0.98711 * s - 0.96330;
    const double b0 = 1.57825 + 2.44413 * q + 1.4281 * q * q + 0.422205 * q * q * q;
    const double a1 = (2.44413 * q + 2.85619 * q * q + 1.26661 * q * q * q) / b0;
    const double a2 = -(1.4281 * q * q + 1.26661 * q * q * q) / b0;
    const double a3 = 0.422205 * q * q * q / b0;
    past = {(1 - a1 - a2 - a3) * input + a1 * past[0] + a2 * past[1] + a3 * past[2], past[0],
            past[1]};
    return past[0];
  };
  const std::size_t n = x.size();
  Numbers line(n + 40 + static_cast<std::size_t>(30 * sigmas[0]));
  std::array past{x[0], x[0], x[0]};
  for (std::size_t i = 0; i < line.size(); ++i)
    line[i] = advance(sigmas[i < n ? i : 0], x[std::min(i, n - 1)], past);
  past.fill(x.back());
  for (std::size_t i = line.size(); i-- > 0;)
    line[i] = advance(sigmas[i < n - 1 ? i : 0], line[i], past);
  line.resize(n);
  return line;
}

Numbers blur(const Parameters& p, const Grid& grid, Numbers layer) {
  const std::size_t width = grid.width;
  const std::size_t height = grid.height;
  Numbers sigmas;
  for (int y = 0; y < grid.height; ++y) {
    for (int x = 0; x < grid.width; ++x) {
      const double r = std::hypot(x - grid.width / 2, y - grid.height / 2) / grid.cells_per_degree;
      const double growth =
          p.flag("spaceVariantSigma") ? p.number("K") * std::max(r - p.number("R0"), 0.0) : 0;
      sigmas.push_back(p.number("sigma") * grid.cells_per_degree * (1 + growth));
    }
  }
  const auto along = [&](std::size_t first, std::size_t count, std::size_t stride) {
    const std::size_t end = first + count * stride;
    const Numbers line =
        blur_line(slice(layer, first, end, stride), slice(sigmas, first, end, stride));
    for (std::size_t i = 0; i < count; ++i) layer[first + i * stride] = line[i];
  };
  for (std::size_t x = 0; x < width; ++x) along(x, height, width);
  for (std::size_t y = 0; y < height; ++y) along(y * width, width, 1);
  return layer;
}

double power_law(const Parameters& p, double x, double extra = 0, std::size_t piece = 0) {
  const auto get = [&](const char* name) { return p.numbers(name)[p.given(name) ? piece : 0]; };
  x = std::max(x, p.number_or("threshold", -HUGE_VAL));
  if (p.text("exponent_on") == "input")
    return get("slope") * std::pow(x, get("exponent")) + get("offset") + extra;
  return std::pow(get("slope") * x + get("offset") + extra, get("exponent"));
}

double relax(double value, double target, double exponent) {
  return target + (value - target) * std::exp(-exponent);
}

double compartment(const Module& module, const Numbers& in, double v, double dt) {
  const Parameters& p = module.parameters;
  double current = 0;
  for (int i = 0; i < module.ports.currents; ++i) current += in[i];
  if (module.ports.conductances == 0)
    return relax(v, p.number_or("E", 0) + p.number("Rm") * current, dt / p.number("tau"));
  const Numbers& reversals = p.numbers("E");
  const bool listed = reversals.size() > 1;
  const double leak = listed && p.number("Rm") != 0 ? 1 / p.number("Rm") : 0;
  double total = leak + 1e-9;
  current += leak * reversals.back();
  for (int j = 0; j < module.ports.conductances; ++j) {
    total += in[module.ports.currents + j];
    current += in[module.ports.currents + j] * reversals[listed ? j : 0];
  }
  return relax(v, current / total, dt * total / p.number("Cm"));
}

double step_cell(const Module& module, const Numbers& in, Numbers& state, double dt) {
  const Parameters& p = module.parameters;
  double x = in[0];
  if (module.type == "LinearFilter") {
    const int n = p.text("type") == "Exp" ? 0 : p.integer("n");
    for (int i = 0; i <= n; ++i)
      x = state.at(i) = relax(state.at(i), x, dt * std::max(n, 1) / p.number("tau"));
    return x;
  }
  if (module.type == "SingleCompartment") return state[0] = compartment(module, in, state[0], dt);
  if (module.type == "StaticNonLinearity") return power_law(p, x);
  if (module.type == "CustomNonLinearity") {
    for (std::size_t i = 0; i < p.numbers("start").size(); ++i) {
      if (p.numbers("start")[i] <= x && x < p.numbers("end")[i]) return power_law(p, x, 0, i);
    }
    return x;
  }
  if (module.type == "ShortTermPlasticity") {
    const double level = p.given("VInf") ? p.number("VInf") / p.number("kd") : p.number("kd");
    state[0] = relax(state[0], level / (std::abs(x) + 0.01), dt / p.number("tau"));
    state[1] += p.number("kf") * (state[0] * std::abs(x) - state[1]);
    return power_law(p, x, state[1]);
  }
  const auto sigmoid = [&](double u) {
    return p.number("max") / (1 + std::exp(-p.number("slope") * u + p.number("offset")));
  };
  if (module.type == "SigmoidNonLinearity") return sigmoid(x);
  return x == 0 ? 0 : x / std::abs(x) * sigmoid(std::abs(x));
}

double built_in(const std::string& id, const std::array<double, 3>& colour) {
  const auto [r, g, b] = colour;
  const double x = 0.1804375 * r + 0.3575761 * g + 0.4124564 * b;
  const double y = 0.0721750 * r + 0.7151522 * g + 0.2126729 * b;
  const double l = 0.9503041 * r + 0.1191920 * g + 0.0193339 * b;
  const double m = -0.22981 * x + 1.1834 * y + 0.04641 * l;
  const double s = 0.38971 * x + 0.68898 * y - 0.07868 * l;
  if (id == "rods") return (l + m + s) / 3;
  const std::string initials = "LMSrgb";
  return std::array{l, m, s, r, g, b}.at(initials.find(id[0]));
}

class Evaluator {
 public:
  explicit Evaluator(const Model& model)
      : model_(model),
        stimulus_(open_stimulus({model, 0, diagnostics_})),
        cells_(stimulus_->grid().cells()) {
    constexpr std::size_t most_states = 16;
    for (const Module& module : model.modules) {
      modules_[module.id] = &module;
      states_[module.id].assign(cells_, Numbers(most_states, *model.initial_value(module)));
    }
  }

  std::map<std::string, Numbers> run() {
    const Step steps = model_.clock().first_step_from(model_.settings.number("SimTime"));
    for (Step step = 0; step < steps; ++step) {
      for (const Module& module : model_.modules) layer(module.id, step);
    }
    return history_;
  }

 private:
  Numbers layer(const std::string& id, Step step) {
    const auto module = modules_.find(id);
    if (id == "zeros") return uniform(0);
    if (step < 0)
      return uniform(module == modules_.end() ? *model_.initial_value()
                                              : *model_.initial_value(*module->second));
    if (module == modules_.end()) return source(id, step);
    while (history_[id].size() <= step * cells_)
      compute(*module->second, static_cast<Step>(history_[id].size() / cells_));
    return slice(history_[id], step * cells_, (step + 1) * cells_);
  }

  [[nodiscard]] Numbers uniform(double value) const {
    Numbers values(cells_, value);
    return values;
  }

  Numbers source(const std::string& id, Step step) {
    const Frame frame = stimulus_->frame(0, step);
    Numbers values(cells_);
    for (std::size_t cell = 0; cell < cells_; ++cell) {
      std::array<double, 3> colour = frame.uniform;
      for (int i = 0; i < 3 * frame.count; ++i)
        colour[i % 3] += frame.terms[i / 3].weight * frame.terms[i / 3].picture->plane(i % 3)[cell];
      values[cell] = built_in(id, colour);
    }
    return values;
  }

  Numbers read(const Connection& connection, Step step) {
    Numbers sum = uniform(0);
    for (const Operand& operand : connection.operands) {
      const Numbers term =
          layer(operand.source,
                step - connection.delay.value_or(modules_.contains(operand.source) ? 1 : 0));
      const double sign = operand.operation == '-' ? -1 : 1;
      for (std::size_t i = 0; i < cells_; ++i)
        sum[i] = operand.operation == '/' ? sum[i] / term[i] : sum[i] + sign * term[i];
    }
    for (double& value : sum) value *= connection.weight;
    return sum;
  }

  void compute(const Module& module, Step step) {
    std::vector<Numbers> ports;
    ports.reserve(module.inputs.size());
    for (const auto& port : module.inputs)
      ports.push_back(port ? read(*port, step) : uniform(*model_.initial_value(module)));
    Numbers output = uniform(0);
    if (module.type == "GaussFilter") {
      output = blur(module.parameters, stimulus_->grid(), ports[0]);
    } else {
      std::vector<Numbers>& states = states_[module.id];
      Numbers in(ports.size());
      const double dt = model_.clock().dt;
      for (std::size_t cell = 0; cell < cells_; ++cell) {
        for (std::size_t i = 0; i < in.size(); ++i) in[i] = ports[i][cell];
        output[cell] = step_cell(module, in, states[cell], dt);
      }
    }
    history_[module.id].insert(history_[module.id].end(), output.begin(), output.end());
  }

  const Model& model_;
  Diagnostics diagnostics_;
  std::unique_ptr<Stimulus> stimulus_;
  std::size_t cells_;
  std::map<std::string, const Module*> modules_;
  std::map<std::string, std::vector<Numbers>> states_;
  std::map<std::string, Numbers> history_;
};

}  // namespace

std::map<std::string, Numbers> evaluate_plainly(const Model& model) {
  return Evaluator(model).run();
}

}  // namespace retina::testing
