#include "engine/staging.hpp"

#include <cmath>

namespace retina {
namespace {

bool is_source(const Node& node) { return node.inputs.empty() && !node.is_constant; }

/// In bytes that a copy would move meanwhile. A guess, on which only speed depends.
double work_of(const Node& node) {
  constexpr double preparing_a_frame = 600;
  const auto bytes = static_cast<double>(node.layout.bytes());
  if (node.op.layer) return 7 * bytes;
  if (is_source(node)) return bytes + preparing_a_frame;
  return bytes * (0.5 + 0.5 * static_cast<double>(node.inputs.size()) +
                  0.7 * node.op.cell->states() + node.op.extra_work);
}

}  // namespace

std::vector<int> cut_into_stages(const Graph& graph, const Ordering& ordering) {
  constexpr double most_share = 0.7;
  double total = 0;
  double first = 0;
  for (const Node& node : graph) {
    total += node.is_constant ? 0 : work_of(node);
    first += is_source(node) ? work_of(node) : 0;
  }
  std::vector<int> stage_of(graph.size());
  bool is_cut = false;
  for (const std::vector<int>& component : ordering.components) {
    if (is_source(graph[component[0]])) continue;
    double work = 0;
    for (const int node : component) work += work_of(graph[node]);
    is_cut |= first + work / 2 > total / 2;
    if (!is_cut) first += work;
    for (const int node : component) {
      stage_of[node] = is_cut ? 1 : 0;
      for (const Edge& edge : graph[node].inputs) {
        if (graph[edge.from].is_constant) stage_of[edge.from] = stage_of[node];
      }
    }
  }
  return std::max(first, total - first) < most_share * total ? stage_of
                                                             : std::vector<int>(graph.size());
}

}  // namespace retina
