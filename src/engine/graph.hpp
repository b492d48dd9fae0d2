#pragma once

#include <optional>
#include <string>
#include <vector>

#include "core/error.hpp"
#include "kernels/operators.hpp"

namespace retina {

/// At step t, reads what node `from` computed in step t - delay.
struct Edge {
  int from = 0;
  int delay = 0;
};

/// One operator and its signal. Modules, sums, built-in sources and open ports all become nodes.
struct Node {
  std::string name;  ///< As a message would call it.
  Location where;
  Layout layout;
  Operator op;
  std::vector<Edge> inputs;
  std::optional<double> initial = 0;  ///< Its states, and its signal before step 0. None: steady.
  bool is_constant = false;           ///< It has one reader, and can be computed whenever that is.

  bool fires = false;

  [[nodiscard]] std::size_t state_bytes() const {
    return op.cell ? op.cell->states() * layout.bytes() : 0;
  }
};

using Graph = std::vector<Node>;

inline std::size_t largest_layer_bytes(const Graph& graph) {
  std::size_t largest = 1;
  for (const Node& node : graph) largest = std::max(largest, node.layout.bytes());
  return largest;
}

}  // namespace retina
