#pragma once

#include <array>
#include <string>
#include <vector>

#include "kernels/operators.hpp"

// The operators that the engine itself puts into a graph.
namespace retina {

/// `weight` times the inputs, joined left to right by `operations` ('+', '-' or '/'), of which the
/// first is ignored.
Operator make_sum(Precision precision, const std::string& operations, double weight);

/// Each input times its weight.
Operator make_weighted_sum(Precision precision, const std::vector<double>& weights);

/// A layer at one step: a uniform value plus a weighted sum of planes.
struct Mixture {
  static constexpr int most_planes = 4;
  double uniform = 0;
  int count = 0;
  std::array<const std::byte*, most_planes> planes{};
  std::array<double, most_planes> weights{};
};

/// The mixtures of consecutive steps.
struct Mixtures {
  Step first_step = 0;
  std::vector<Mixture> steps;
};

/// Plays `mixtures`, which its owner refills between blocks.
Operator make_source(Precision precision, const Mixtures& mixtures);

Operator make_constant(Precision precision, double value);

}  // namespace retina
