#pragma once

#include <vector>

#include "engine/ordering.hpp"

namespace retina {

/// Moves delays without changing any result (Leiserson and Saxe, 1991). While the stimulus is at
/// step t, a node computes its step t + lead. Along a chain the leads use up the delays, so no link
/// needs memory; in a loop the delays gather on one edge, so it can run that many steps at a time.
struct Retiming {
  std::vector<int> lead;           ///< By node.
  std::vector<int> steps_at_once;  ///< By component.

  /// The delay that is left on an edge.
  [[nodiscard]] int lag(const Edge& edge, int reader) const {
    return lead[edge.from] + edge.delay - lead[reader];
  }
};

Retiming retime(const Graph& graph, const Ordering& ordering, int most_steps, int most_lead);

}  // namespace retina
