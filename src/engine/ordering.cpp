#include "engine/ordering.hpp"

#include <set>
#include <stdexcept>
#include <tuple>

#include "core/digraph.hpp"

namespace retina {
namespace {

/// Places a component's nodes from where the signal enters, so that few edges point back.
class Placer {
 public:
  Placer(const Graph& graph, Ordering& ordering)
      : ordering_(ordering), readers_(graph.size()), inputs_(graph.size()) {
    for (int node = 0; node < std::ssize(graph); ++node) {
      for (const Edge& edge : graph[node].inputs) {
        if (graph[edge.from].is_constant) continue;
        readers_[edge.from].push_back({node, edge.delay == 0});
        ++inputs_[node].unplaced;
        inputs_[node].unplaced_instant += edge.delay == 0 ? 1 : 0;
      }
    }
  }

  void place(const std::vector<int>& component) {
    std::set<Priority> waiting;
    for (const int node : component) waiting.insert(priority(node));
    std::vector<int>& placed = ordering_.components.emplace_back();
    while (!waiting.empty()) {
      const auto [blocked, incomplete, unreached, node] = waiting.extract(waiting.begin()).value();
      if (blocked) throw std::logic_error("a loop without delay reached the planner");
      ordering_.rank[node] = next_rank_++;
      placed.push_back(node);
      for (const auto [reader, is_instant] : readers_[node]) {
        const bool is_waiting = waiting.erase(priority(reader)) > 0;
        --inputs_[reader].unplaced;
        inputs_[reader].unplaced_instant -= is_instant ? 1 : 0;
        inputs_[reader].is_reached = true;
        if (is_waiting) waiting.insert(priority(reader));
      }
    }
  }

 private:
  using Priority = std::tuple<bool, bool, bool, int>;

  struct Reader {
    int node;
    bool is_instant;
  };

  /// How far a node's inputs have been placed. Constants do not count.
  struct Inputs {
    int unplaced = 0;
    int unplaced_instant = 0;
    bool is_reached = false;
  };

  [[nodiscard]] Priority priority(int node) const {
    const Inputs& inputs = inputs_[node];
    return {inputs.unplaced_instant > 0, inputs.unplaced > 0, !inputs.is_reached, node};
  }

  Ordering& ordering_;
  std::vector<std::vector<Reader>> readers_;
  std::vector<Inputs> inputs_;
  int next_rank_ = 0;
};

}  // namespace

Ordering order_nodes(const Graph& graph) {
  std::vector<std::vector<int>> predecessors(graph.size());
  for (std::size_t node = 0; node < graph.size(); ++node) {
    for (const Edge& edge : graph[node].inputs) predecessors[node].push_back(edge.from);
  }
  Ordering ordering{.rank = std::vector<int>(graph.size(), -1)};
  Placer placer(graph, ordering);
  for (const std::vector<int>& component : strong_components(predecessors)) {
    if (!graph[component[0]].is_constant) placer.place(component);
  }
  return ordering;
}

}  // namespace retina
