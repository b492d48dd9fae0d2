#pragma once

#include <string>
#include <vector>

#include "engine/simulation.hpp"
#include "script/overrides.hpp"

namespace retina::testing {

using Numbers = std::vector<double>;

/// Throws InputError if the script has errors.
Model model_of(const std::string& script, const Overrides& overrides = {});

/// Every message about the script, one after another.
std::string messages_about(const std::string& script, const Overrides& overrides = {});

struct Conditions {
  EngineOptions engine;
  Step steps_per_call = never;
  int trial = 0;
  std::optional<Region> region;  ///< Left out, the whole layer.
  Schedule schedule;
};

/// For each id, its layer after every step.
std::vector<Numbers> simulate(const Model& model, const std::vector<std::string>& ids,
                              const Conditions& conditions = {});
Numbers simulate(const std::string& script, const std::string& id,
                 const Conditions& conditions = {});

/// The largest difference; infinite if the sizes differ or a value is NaN.
double largest_difference(const Numbers& a, const Numbers& b);

/// Those from `first` up to `end`, in strides.
Numbers slice(const Numbers& values, std::size_t first, std::size_t end = SIZE_MAX,
              std::size_t stride = 1);
double mean(const Numbers& values);
double deviation(const Numbers& values);
double correlation(const Numbers& a, const Numbers& b);
double highest(const Numbers& values);
double lowest(const Numbers& values);

}  // namespace retina::testing
