#include "simulate.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "modules/layer_grids.hpp"
#include "run/catalogue.hpp"
#include "script/script.hpp"

// Clang's OpenMP library leaks when a process changes its number of threads, as these tests do. The
// program itself is checked without this.
// NOLINTNEXTLINE(readability-identifier-naming)
extern "C" const char* __lsan_default_suppressions() { return "leak:libomp.so\n"; }

namespace retina::testing {

Model model_of(const std::string& script, const Overrides& overrides) {
  Diagnostics diagnostics;
  Model model = read_script({"test.py", script}, overrides, catalogue(), diagnostics);
  diagnostics.throw_if_failed();
  return model;
}

std::string messages_about(const std::string& script, const Overrides& overrides) {
  Diagnostics diagnostics;
  read_script({"test.py", script}, overrides, catalogue(), diagnostics);
  std::string text;
  for (const Diagnostic& each : diagnostics.take()) text += each.render() + "\n";
  return text;
}

std::vector<Numbers> simulate(const Model& model, const std::vector<std::string>& ids,
                              const Conditions& conditions) {
  Diagnostics diagnostics;
  const std::unique_ptr<Stimulus> stimulus =
      open_stimulus({model, conditions.engine.seed, diagnostics});
  const LayerGrids grids(model, stimulus->grid(), conditions.engine.seed, diagnostics);
  std::vector<Numbers> layers(ids.size());
  std::vector<Probe> probes(ids.size());
  for (std::size_t i = 0; i < ids.size(); ++i) {
    probes[i] = {direct_reading(ids[i]), conditions.region.value_or(grids.of(ids[i]).whole()),
                 conditions.schedule,
                 [&layer = layers[i]](Step /*step*/, std::span<const double> values) {
                   layer.insert(layer.end(), values.begin(), values.end());
                 }};
  }
  const Step steps =
      std::min(model.clock().first_step_from(model.settings.number("SimTime")), stimulus->steps());
  Simulation simulation(model, *stimulus, grids, probes, steps, conditions.engine);
  simulation.reset(conditions.trial);
  while (simulation.step() < steps) simulation.run(simulation.step() + conditions.steps_per_call);
  return layers;
}

Numbers simulate(const std::string& script, const std::string& id, const Conditions& conditions) {
  return simulate(model_of(script), std::vector{id}, conditions)[0];
}

double largest_difference(const Numbers& a, const Numbers& b) {
  if (a.size() != b.size()) return HUGE_VAL;
  double largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i)
    largest = std::isnan(a[i] - b[i]) ? HUGE_VAL : std::max(largest, std::abs(a[i] - b[i]));
  return largest;
}

Numbers slice(const Numbers& values, std::size_t first, std::size_t end, std::size_t stride) {
  Numbers part;
  for (std::size_t i = first; i < std::min(end, values.size()); i += stride)
    part.push_back(values[i]);
  return part;
}

double mean(const Numbers& values) {
  return std::reduce(values.begin(), values.end()) / static_cast<double>(values.size());
}

namespace {

double covariance(const Numbers& a, const Numbers& b) {
  const double mean_a = mean(a);
  const double mean_b = mean(b);
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) sum += (a[i] - mean_a) * (b.at(i) - mean_b);
  return sum / static_cast<double>(a.size());
}

}  // namespace

double deviation(const Numbers& values) { return std::sqrt(covariance(values, values)); }
double correlation(const Numbers& a, const Numbers& b) {
  return covariance(a, b) / deviation(a) / deviation(b);
}
double highest(const Numbers& values) {
  return values.empty() ? std::nan("") : std::ranges::max(values);
}
double lowest(const Numbers& values) {
  return values.empty() ? std::nan("") : std::ranges::min(values);
}

}  // namespace retina::testing
