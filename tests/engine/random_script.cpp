#include "random_script.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "core/random.hpp"

namespace retina::testing {
namespace {

class RandomScript {
 public:
  RandomScript(int seed, Modules modules)
      : random_(RandomStream(seed, "graph").at(0, 0, 0)),
        modules_(modules),
        count_(2 + below(11)) {}

  std::string write(int width, int height, int steps) {
    const auto dt = pick<double>({0.5, 1, 2});
    text_ = fmt::format(
        "retina.TempStep({})\nretina.SimTime({})\nretina.PixelsPerDegree(2)\nretina.InitialValue({}"
        ")\n"
        "retina.Input('grating', {{'width': {}, 'height': {}, 'period': 7.3, 'freq': 40, 'Lum': 1, "
        "'Contr': 0.8,"
        " 'orientation': 0.7, 'green_phase': 0.4, 'blue_weight': 0.5, 'length1': 0.002}})\n",
        dt, dt * steps, is_linear() ? 0 : between(0.1, 0.5), width, height);
    for (int i = 0; i < count_; ++i) is_linear() ? add_linear_module(i) : add_module(i);
    return text_;
  }

 private:
  [[nodiscard]] bool is_linear() const { return modules_ == Modules::linear; }
  int below(int count) { return static_cast<int>(random_.uniform() * count); }
  double between(double low, double high) { return low + (high - low) * random_.uniform(); }

  template <class T>
  T pick(std::initializer_list<T> choices) {
    return choices.begin()[below(static_cast<int>(choices.size()))];
  }

  /// Every third module is positive.
  void add_module(int i) {
    if (i % 3 == 0)
      return create(i, "SigmoidNonLinearity",
                    fmt::format("'slope': {}, 'offset': -1, 'max': 2", between(-0.5, 0.5)));
    const int kind = below(modules_ == Modules::smooth ? 8 : 10);
    if (kind < 2) {
      create(i, "GaussFilter",
             fmt::format("'sigma': {}, 'spaceVariantSigma': {}, 'K': 0.03, 'R0': 1",
                         pick<double>({0.1, 0.6, 1.5, 4.5}), kind));
    } else if (kind < 4) {
      create(i, "LinearFilter",
             fmt::format("'type': 'Gamma', 'tau': {}, 'n': {}", between(1, 9), below(9)));
    } else if (kind == 4) {
      create(i, "StaticNonLinearity",
             pick<std::string>(
                 {"'slope': -0.7", "'slope': 0.2, 'offset': 1, 'threshold': -2, 'exponent': 0.7",
                  "'slope': 0.2, 'offset': 2, 'threshold': -2, 'exponent': -3",
                  "'threshold': 1, 'exponent': -1, 'offset': 0.3, 'exponent_on': 'input'"}));
    } else if (kind == 5) {
      create(i, "SingleCompartment", "'number_current_ports': 3, 'tau': 4, 'Rm': 0.4, 'E': -0.5");
      connect(i, any_source(), "Current");
    } else if (kind == 6) {
      create(i, "SingleCompartment",
             fmt::format("'Cm': {}, {}", pick<double>({1, 30}),
                         pick<std::string>({"'E': [1, -1, 0.5]", "'E': -0.3"})));
      connect(i, positive_source(), "Conductance");
    } else if (kind == 7) {
      create(i, "ShortTermPlasticity",
             "'slope': 0.5, 'kf': 0.3, 'kd': 0.1, 'tau': 50" +
                 pick<std::string>({"", ", 'VInf': 0.02"}));
    } else if (kind == 8) {
      create(
          i, "CustomNonLinearity",
          "'start': [-1.01, 0.203], 'end': [0.507, 1.1], 'slope': [0.5, -0.6], 'exponent': [2, 3]");
    } else {
      create(i, "SymmetricSigmoidNonLinearity", "'slope': 0.8, 'offset': 25, 'max': 2");
    }
  }

  void add_linear_module(int i) {
    const auto [type, parameters] = pick<std::pair<const char*, const char*>>({
        {"GaussFilter", "'sigma': 0.6, 'spaceVariantSigma': False"},
        {"GaussFilter", "'sigma': 1.5, 'spaceVariantSigma': True, 'K': 0.03, 'R0': 1"},
        {"LinearFilter", "'type': 'Gamma', 'tau': 4, 'n': 5"},
        {"StaticNonLinearity", "'slope': -0.7"},
        {"SingleCompartment", "'tau': 4, 'Rm': 0.4"},
        {"HighPassFilter", "'tau': 6, 'weight': 0.5"},
        {"DericheFilter", "'sigma': 0.8"},
        {"DericheFilter", "'sigma': 0.8, 'K': 0.1, 'R0': 1, 'form': 'corrected'"},
        {"LeakyHeat", "'sigma': 1, 'tau': 5"},
        {"SpaceTimeFilter",
         "'sigma': 0.3, 'surround_sigma': 0.7, 'tau': 1, 'slow_tau': 2, 'taps': 5"},
        {"Pool", "'radius': 1.2"},
        {"Eye", "'zoom': 1"},
    });
    create(i, type, parameters);
  }

  void create(int i, const std::string& type, const std::string& parameters) {
    text_ += fmt::format("retina.Create('{}', 'm{}', {{{}{}}})\n", type, i, parameters,
                         !is_linear() && below(4) == 0 ? ", 'initial': 0.7" : "");
    if (below(15) == 0) return;
    // Chains are common, so that delays have room to gather.
    std::vector<int> sum{below(2) == 0 ? i - 1 : any_source()};
    while (below(3) == 0) sum.push_back(any_source());
    connect(i, sum, "Current");
  }

  int any_source() { return below(count_ + 3) - 3; }
  int positive_source() { return below((count_ + 2) / 3) * 3; }
  std::string name(int source) {
    return source >= 0 ? fmt::format("m{}", source)
                       : pick<std::string>(
                             {"L_cones", "M_cones", "S_cones", "rods", "green_channel", "zeros"});
  }

  void connect(int target, int source, const char* port) {
    connect(target, std::vector{source}, port);
  }

  void connect(int target, std::vector<int> sources, const char* port) {
    std::string sum = "'" + name(sources[0]) + "'";
    for (std::size_t i = 1; i < sources.size(); ++i)
      sum += fmt::format(", {}, '{}'", pick({'+', '-'}), name(sources[i]));
    if (!is_linear() && below(10) == 0) {
      sources.push_back(positive_source());
      sum += ", /, '" + name(sources.back()) + "'";
    }
    const bool may_be_instant = std::ranges::max(sources) < target;
    const std::string delay =
        below(2) == 0
            ? ""
            : fmt::format(", 'delay': {}",
                          pick({may_be_instant ? 0 : 1, may_be_instant ? 0 : 2, 3, 7, 35}));
    text_ += fmt::format("retina.Connect([{}], 'm{}', '{}', {{'weight': {}{}}})\n", sum, target,
                         port, sources.size() == 1 ? pick<double>({1, 1, 0.6}) : 0.3, delay);
  }

  RandomDraws random_;
  Modules modules_;
  int count_;
  std::string text_;
};

}  // namespace

std::string random_script(int seed, Modules modules, int width, int height, int steps) {
  return RandomScript(seed, modules).write(width, height, steps);
}

}  // namespace retina::testing
