#include "core/digraph.hpp"

#include <algorithm>
#include <limits>

namespace retina {

// Tarjan (1972), with its own stack so that a long chain cannot overflow the program's.
std::vector<std::vector<int>> strong_components(const std::vector<std::vector<int>>& predecessors) {
  struct Visit {
    int vertex;
    int number;
    std::size_t next_edge;
  };
  constexpr int unseen = 0;
  constexpr int placed = std::numeric_limits<int>::max();
  std::vector<int> lowest(predecessors.size(), unseen);
  std::vector<Visit> path;
  std::vector<int> open;
  std::vector<std::vector<int>> components;
  const auto enter = [&](int vertex) {
    open.push_back(vertex);
    lowest[vertex] = static_cast<int>(open.size());
    path.push_back({vertex, lowest[vertex], 0});
  };
  for (std::size_t root = 0; root < predecessors.size(); ++root) {
    if (lowest[root] == unseen) enter(static_cast<int>(root));
    while (!path.empty()) {
      Visit& visit = path.back();
      if (visit.next_edge < predecessors[visit.vertex].size()) {
        const int other = predecessors[visit.vertex][visit.next_edge];
        if (lowest[other] == unseen) {
          enter(other);
        } else {
          lowest[visit.vertex] = std::min(lowest[visit.vertex], lowest[other]);
          ++visit.next_edge;
        }
        continue;
      }
      if (lowest[visit.vertex] == visit.number) {
        components.emplace_back(open.begin() + visit.number - 1, open.end());
        open.resize(visit.number - 1);
        for (const int member : components.back()) lowest[member] = placed;
      }
      path.pop_back();
    }
  }
  return components;
}

}  // namespace retina
