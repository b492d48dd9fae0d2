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
      : graph_(graph), ordering_(ordering), readers_(graph.size()) {
    for (int node = 0; node < std::ssize(graph); ++node) {
      for (const Edge& edge : graph[node].inputs) readers_[edge.from].push_back(node);
    }
  }

  void place(const std::vector<int>& component) {
    std::set<Priority> waiting;
    for (const int node : component) waiting.insert(priority(node));
    std::vector<int>& placed = ordering_.components.emplace_back();
    while (!waiting.empty()) {
      const auto [blocked, incomplete, unreached, node] = waiting.extract(waiting.begin()).value();
      if (blocked) throw std::logic_error("a loop without delay reached the planner");
      std::vector<int> affected;
      for (const int reader : readers_[node]) {
        if (waiting.erase(priority(reader)) > 0) affected.push_back(reader);
      }
      ordering_.rank[node] = next_rank_++;
      placed.push_back(node);
      for (const int reader : affected) waiting.insert(priority(reader));
    }
  }

 private:
  using Priority = std::tuple<bool, bool, bool, int>;

  [[nodiscard]] Priority priority(int node) const {
    bool blocked = false;
    bool incomplete = false;
    bool unreached = true;
    for (const Edge& edge : graph_[node].inputs) {
      if (graph_[edge.from].is_constant) continue;
      const bool ready = ordering_.rank[edge.from] >= 0;
      blocked |= !ready && edge.delay == 0;
      incomplete |= !ready;
      unreached &= !ready;
    }
    return {blocked, incomplete, unreached, node};
  }

  const Graph& graph_;
  Ordering& ordering_;
  std::vector<std::vector<int>> readers_;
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
