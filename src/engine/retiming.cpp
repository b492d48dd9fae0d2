#include "engine/retiming.hpp"

#include <algorithm>

namespace retina {
namespace {

/// Gives a component the largest leads that leave a lag of `steps` on each edge that points back,
/// by relaxation. Returns false if a node would have to fall behind the stimulus.
bool fit_leads(const Graph& graph, const Ordering& ordering, const std::vector<int>& component,
               int steps, int most_lead, std::vector<int>& lead) {
  const auto varies = [&](const Edge& edge) { return !graph[edge.from].is_constant; };
  for (const int node : component) {
    const bool is_fed = std::ranges::any_of(graph[node].inputs, [&](const Edge& edge) {
      return varies(edge) && !ordering.points_back(edge, node);
    });
    lead[node] = is_fed ? most_lead : 0;
  }
  for (bool changed = true; changed;) {
    changed = false;
    for (const int node : component) {
      for (const Edge& edge : graph[node].inputs) {
        const int most =
            lead[edge.from] + edge.delay - (ordering.points_back(edge, node) ? steps : 0);
        if (!varies(edge) || lead[node] <= most) continue;
        if (most < 0) return false;
        lead[node] = most;
        changed = true;
      }
    }
  }
  return true;
}

}  // namespace

Retiming retime(const Graph& graph, const Ordering& ordering, int most_steps, int most_lead) {
  Retiming retiming{.lead = std::vector<int>(graph.size())};
  for (const std::vector<int>& component : ordering.components) {
    // One step always fits, with no lead at all.
    int steps = most_steps;
    while (!fit_leads(graph, ordering, component, steps, most_lead, retiming.lead)) --steps;
    retiming.steps_at_once.push_back(steps);
    for (const int node : component) {
      for (const Edge& edge : graph[node].inputs) {
        if (graph[edge.from].is_constant) retiming.lead[edge.from] = retiming.lead[node];
      }
    }
  }
  return retiming;
}

}  // namespace retina
