#pragma once

#include <vector>

#include "engine/graph.hpp"

namespace retina {

/// The order in which nodes are evaluated. An edge without delay always points forward, and an
/// edge points back only inside a loop.
struct Ordering {
  /// Each is one node, or all the nodes that feed back on each other. Constants are left out.
  std::vector<std::vector<int>> components;
  std::vector<int> rank;  ///< By node: its place in that order; -1 for a constant.

  [[nodiscard]] bool points_back(const Edge& edge, int reader) const {
    return rank[edge.from] >= rank[reader];
  }
};

Ordering order_nodes(const Graph& graph);

}  // namespace retina
