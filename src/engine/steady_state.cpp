#include "engine/steady_state.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <limits>

namespace retina {
namespace {

class Settler {
 public:
  Settler(const Graph& graph, const Ordering& ordering, const std::function<bool()>& is_wanted)
      : graph_(graph), ordering_(ordering), is_wanted_(is_wanted) {
    for (const Node& node : graph)
      snapshots_.push_back({AlignedBytes(node.layout.bytes()), AlignedBytes(node.state_bytes())});
    for (int node = 0; node < std::ssize(graph); ++node) {
      fill_cells(graph[node].layout.precision, snapshots_[node].state.data(),
                 graph[node].state_bytes(), 0);
      if (graph[node].is_constant) evaluate(node, signal(node));
    }
  }

  /// A loop is iterated. Feedback with a high gain overshoots, so each round moves the signals that
  /// are fed back only part of the way, and the part is halved whenever that does not converge.
  void settle(const std::vector<int>& component) {
    constexpr double first_guess = 0.1;
    constexpr int most_halvings = 10;
    std::vector<int> fed_back;
    for (const int node : component) {
      for (const Edge& edge : graph_[node].inputs) {
        if (ordering_.points_back(edge, node)) fed_back.push_back(edge.from);
      }
    }
    for (int halvings = 0; halvings <= (fed_back.empty() ? 0 : most_halvings); ++halvings) {
      for (const int node : component) {
        const Node& each = graph_[node];
        fill_cells(each.layout.precision, signal(node), each.layout.bytes(), first_guess);
        fill_cells(each.layout.precision, snapshots_[node].state.data(), each.state_bytes(), 0);
      }
      if (converges(component, fed_back, std::ldexp(1.0, -halvings))) return;
    }
    const Node& first = graph_[component[0]];
    throw InputError(
        fmt::format("found no steady state for {}{}; give 'initial' or InitialValue a number",
                    first.name, fed_back.empty() ? "" : " and its loop"),
        first.where);
  }

  std::vector<Snapshot> finish() { return std::move(snapshots_); }

 private:
  struct Gap {
    double relative = 0;
    double absolute = 0;
  };

  [[nodiscard]] std::byte* signal(int node) const { return snapshots_[node].signal.data(); }

  bool converges(const std::vector<int>& component, const std::vector<int>& fed_back,
                 double share) {
    // Rounding may keep a loop from `exact`; it is then taken once it has stopped improving.
    const bool single = graph_[component[0]].layout.precision == Precision::float32;
    const double exact = single ? 1e-7 : 1e-14;
    const double good = single ? 1e-4 : 1e-9;
    const int patience = static_cast<int>(20 / std::sqrt(share));
    Gap least{HUGE_VAL, HUGE_VAL};
    for (int idle = 0; idle < patience && least.relative > exact; ++idle) {
      if (!is_wanted_()) return true;
      Gap gap;
      for (const int node : component) {
        const bool damped = std::ranges::count(fed_back, node) > 0;
        const AlignedBytes target(damped ? graph_[node].layout.bytes() : 0);
        if (!evaluate(node, damped ? target.data() : signal(node))) return false;
        if (damped) move_towards(node, target, share, gap);
      }
      // On the way to zero, only the absolute gap shrinks.
      if (gap.relative < 0.99 * least.relative || gap.absolute < 0.99 * least.absolute) {
        least = {std::min(least.relative, gap.relative), std::min(least.absolute, gap.absolute)};
        idle = 0;
      }
    }
    return least.relative <= good;
  }

  /// Widens `gap` to how far the signal was from `target`.
  void move_towards(int node, const AlignedBytes& target, double share, Gap& gap) {
    with_cell_type(graph_[node].layout.precision, [&]<class T>(T /*type*/) {
      T* const cells = snapshots_[node].signal.as<T>();
      double distance = 0;
      double size = 1e-3;  // A signal that settles at zero has no size of its own.
      for (std::size_t i = 0; i < graph_[node].layout.bytes() / sizeof(T); ++i) {
        const double way = static_cast<double>(target.as<T>()[i]) - cells[i];
        distance = std::max(distance, std::abs(way));
        size = std::max<double>(size, std::abs(cells[i]));
        cells[i] += static_cast<T>(share * way);
      }
      gap = {std::max(gap.relative, distance / size), std::max(gap.absolute, distance)};
    });
  }

  bool evaluate(int index, std::byte* output) {
    const Node& node = graph_[index];
    if (LayerOperator* layer = node.op.layer.get()) {
      layer->prepare(0, 0, 1);
      const AlignedBytes scratch(layer->scratch_bytes());
      const std::byte* const input = node.inputs.empty() ? nullptr : signal(node.inputs[0].from);
      for (std::size_t strip = 0; strip < layer->strips(); ++strip)
        layer->spread({strip, 0, input, output, scratch.data()});
      bool finite = true;
      for (std::size_t band = 0; band < node.layout.bands(); ++band)
        finite &= layer->finish(band, output, scratch.data());
      return finite;
    }
    std::vector<std::byte*> planes(node.inputs.size());
    std::vector<Signal> inputs(node.inputs.size());
    for (std::size_t i = 0; i < inputs.size(); ++i) {
      planes[i] = signal(node.inputs[i].from);
      inputs[i].steps = &planes[i];
    }
    return node.op.cell->run({.output = {&output},
                              .inputs = inputs,
                              .bytes = node.layout.bytes(),
                              .count = 1,
                              .state = snapshots_[index].state.data()});
  }

  const Graph& graph_;
  const Ordering& ordering_;
  const std::function<bool()>& is_wanted_;
  std::vector<Snapshot> snapshots_;
};

/// By node: whether it starts steady, or feeds one that does.
std::vector<bool> find_needed(const Graph& graph, const Ordering& ordering) {
  std::vector<bool> needed(graph.size());
  for (std::size_t i = ordering.components.size(); i-- > 0;) {
    const std::vector<int>& component = ordering.components[i];
    if (std::ranges::none_of(component,
                             [&](int node) { return needed[node] || !graph[node].initial; }))
      continue;
    for (const int node : component) {
      needed[node] = true;
      for (const Edge& edge : graph[node].inputs) needed[edge.from] = true;
    }
  }
  return needed;
}

}  // namespace

std::vector<Snapshot> find_steady_state(const Graph& graph, const Ordering& ordering,
                                        const std::function<bool()>& is_wanted) {
  double bytes = 0;
  for (const Node& node : graph)
    bytes += static_cast<double>(node.layout.bytes() + node.state_bytes());
  check_memory_need(bytes);
  const std::vector<bool> needed = find_needed(graph, ordering);
  Settler settler(graph, ordering, is_wanted);
  for (const std::vector<int>& component : ordering.components) {
    if (needed[component[0]]) settler.settle(component);
  }
  return settler.finish();
}

}  // namespace retina
