#include <fmt/core.h>

#include <array>
#include <cmath>

#include "core/random.hpp"
#include "kernels/instruction_sets.hpp"
#include "support/catch.hpp"
#include "support/plain_evaluator.hpp"

using namespace retina;
using namespace retina::testing;

namespace {

/// Writes scripts with loops, sums, weights, delays and open ports. Gains are low and divisors
/// positive, so that rounding errors do not grow.
class ScriptWriter {
 public:
  ScriptWriter(int seed, bool smooth)
      : random_(RandomStream(seed, "graph").at(0, 0, 0)), smooth_(smooth), count_(2 + below(11)) {}

  std::string write(int width, int height, int steps) {
    const auto dt = pick<double>({0.5, 1, 2});
    text_ = fmt::format(
        "retina.TempStep({})\nretina.SimTime({})\nretina.PixelsPerDegree(2)\nretina.InitialValue({}"
        ")\n"
        "retina.Input('grating', {{'width': {}, 'height': {}, 'period': 7.3, 'freq': 40, 'Lum': 1, "
        "'Contr': 0.8,"
        " 'orientation': 0.7, 'green_phase': 0.4, 'blue_weight': 0.5, 'length1': 0.002}})\n",
        dt, dt * steps, between(0.1, 0.5), width, height);
    for (int i = 0; i < count_; ++i) add_module(i);
    return text_;
  }

 private:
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
    const int kind = below(smooth_ ? 8 : 10);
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

  void create(int i, const std::string& type, const std::string& parameters) {
    text_ += fmt::format("retina.Create('{}', 'm{}', {{{}{}}})\n", type, i, parameters,
                         below(4) == 0 ? ", 'initial': 0.7" : "");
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
    if (below(10) == 0) {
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
  bool smooth_;
  int count_;
  std::string text_;
};

void compare_with_plain_evaluator(int seed, int width, int height, int steps) {
  const bool single = seed % 3 == 0;
  const std::string script = ScriptWriter(seed, single).write(width, height, steps);
  CAPTURE(seed, script);
  const Model model = model_of(script);
  const std::map<std::string, Numbers> expected = evaluate_plainly(model);
  std::vector<std::string> ids;
  ids.reserve(model.modules.size());
  for (const Module& module : model.modules) ids.push_back(module.id);
  if (seed % 2 == 0) ids.erase(ids.begin(), ids.end() - 1);  // Unobserved modules change the plan.

  for (const std::string& instruction_set : instruction_sets()) {
    CAPTURE(instruction_set);
    use_instruction_set(instruction_set);
    REQUIRE(instruction_set_in_use() == instruction_set);
    Conditions conditions{
        .engine = {.precision = single ? Precision::float32 : Precision::float64, .threads = 1}};
    const std::vector<Numbers> layers = simulate(model, ids, conditions);
    for (std::size_t i = 0; i < ids.size(); ++i) {
      const Numbers& want = expected.at(ids[i]);
      CAPTURE(ids[i]);
      CHECK(largest_difference(layers[i], want) <=
            (single ? 1e-4 : 1e-9) * std::max({1.0, highest(want), -lowest(want)}));
    }
    // A sparse reading spares work, and must see the same values.
    Conditions sparse = conditions;
    sparse.region = Region{0, height - 1, width, 1};
    sparse.schedule = {.first = 2, .stride = 7};
    const Numbers last_rows = simulate(model, std::vector{ids.back()}, sparse)[0];
    Numbers wanted_rows;
    for (int step = 2; step < steps; step += 7) {
      const auto end = layers.back().begin() + (step + 1) * width * height;
      wanted_rows.insert(wanted_rows.end(), end - width, end);
    }
    CHECK(largest_difference(last_rows, wanted_rows) == 0);
    // Neither threads, nor how time is cut, nor running ahead may change a bit.
    for (const auto& [threads, steps_per_call, run_ahead] :
         {std::tuple{2, never, true}, {3, 3, true}, {2, 1, false}}) {
      conditions.engine.threads = threads;
      conditions.engine.run_ahead = run_ahead;
      conditions.steps_per_call = steps_per_call;
      const bool identical = simulate(model, ids, conditions) == layers;
      CAPTURE(threads, steps_per_call, run_ahead);
      CHECK(identical);
    }
  }
  use_instruction_set(instruction_sets().front());
}

}  // namespace

TEST_CASE("the engine agrees with the plain evaluator on small random graphs") {
  constexpr std::array<std::pair<int, int>, 7> sizes{
      {{1, 1}, {1, 5}, {9, 1}, {2, 2}, {7, 3}, {17, 9}, {16, 17}}};
  for (int seed = 0; seed < 210; ++seed)
    compare_with_plain_evaluator(seed, sizes[seed % 7].first, sizes[seed % 7].second,
                                 seed % 7 < 5 ? 90 : 45);
}

TEST_CASE("the engine agrees with the plain evaluator on frames that three threads share") {
  for (int seed = 1000; seed < 1006; ++seed) compare_with_plain_evaluator(seed, 131, 97, 14);
}
