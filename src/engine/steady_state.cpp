#include "engine/steady_state.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>

namespace retina {
namespace {

class Settler {
 public:
  Settler(const Graph& graph, const Ordering& ordering, const std::function<bool()>& is_wanted)
      : graph_(graph), is_wanted_(is_wanted), is_fed_back_(graph.size()) {
    for (const Node& node : graph)
      snapshots_.push_back({AlignedBytes(node.layout.bytes()), AlignedBytes(node.state_bytes())});
    for (int node = 0; node < std::ssize(graph); ++node) {
      fill_cells(graph[node].layout.precision, snapshots_[node].state.data(),
                 graph[node].state_bytes(), 0);
      if (graph[node].is_constant) evaluate(node, signal(node));
      for (const Edge& edge : graph[node].inputs) {
        if (ordering.points_back(edge, node)) is_fed_back_[edge.from] = true;
      }
    }
  }

  /// A loop is iterated. Feedback with a high gain overshoots, so each round moves the signals that
  /// are fed back only part of the way, and the part is halved whenever that does not converge.
  void settle(const std::vector<int>& component) {
    constexpr int most_halvings = 10;
    const bool is_loop =
        std::ranges::any_of(component, [&](int node) -> bool { return is_fed_back_[node]; });
    if (is_loop && hasten(component) && converges(component, 1)) return;
    for (int halvings = 0; halvings <= (is_loop ? most_halvings : 0); ++halvings) {
      start(component);
      if (converges(component, std::ldexp(1.0, -halvings))) return;
    }
    const Node& first = graph_[component[0]];
    throw InputError(
        fmt::format("found no steady state for {}{}; give 'initial' or InitialValue a number",
                    first.name, is_loop ? " and its loop" : ""),
        first.where);
  }

  std::vector<Snapshot> finish() { return std::move(snapshots_); }

 private:
  struct Gap {
    double relative = 0;
    double absolute = 0;
    double sum = 0;  ///< Over the cells, with signs.
  };

  /// A signal moves by `share` of its gap, plus `momentum` of its last move.
  struct Pace {
    double share = 1;
    double momentum = 0;
  };

  [[nodiscard]] std::byte* signal(int node) const { return snapshots_[node].signal.data(); }

  bool is_wanted() {
    is_cut_short_ = is_cut_short_ || !is_wanted_();
    return !is_cut_short_;
  }

  void start(const std::vector<int>& component) {
    constexpr double first_guess = 0.1;
    for (const int node : component) {
      const Node& each = graph_[node];
      fill_cells(each.layout.precision, signal(node), each.layout.bytes(), first_guess);
      fill_cells(each.layout.precision, snapshots_[node].state.data(), each.state_bytes(), 0);
    }
  }

  /// Returns the gap before the last round; nothing if a value is not finite, or none was run.
  std::optional<Gap> iterate(const std::vector<int>& component, Pace pace, int rounds) {
    std::optional<Gap> gap;
    for (int round = 0; round < rounds && is_wanted(); ++round) {
      gap.emplace();
      for (const int node : component) {
        const bool damped = is_fed_back_[node];
        const AlignedBytes target(damped ? graph_[node].layout.bytes() : 0);
        if (!evaluate(node, damped ? target.data() : signal(node))) return std::nullopt;
        if (damped) move_towards(node, target, pace, *gap);
      }
    }
    return gap;
  }

  /// A loop that closes 1/n of its gap in a round takes about 30 n rounds, but 30 sqrt(n) with
  /// momentum (Polyak's heavy ball). Returns true if it is such a loop, and has been brought near.
  bool hasten(const std::vector<int>& component) {
    constexpr int trial_rounds = 10;
    start(component);
    const std::optional<Gap> early = iterate(component, {}, trial_rounds);
    const std::optional<Gap> late = iterate(component, {}, trial_rounds);
    if (!early || !late) return false;
    const double leak = 1 - std::pow(late->sum / early->sum, 1.0 / trial_rounds);
    const bool creeps = leak > 1e-6 && leak < 0.2;
    if (!creeps) return false;
    const double root = std::sqrt(leak);
    const std::optional<Gap> left =
        iterate(component, {.momentum = (1 - root) * (1 - root)}, static_cast<int>(36 / root));
    last_moves_.clear();
    return left && left->absolute < late->absolute / 10;
  }

  bool converges(const std::vector<int>& component, double share) {
    // Rounding may keep a loop from `exact`; it is then taken once it has stopped improving.
    const bool single = graph_[component[0]].layout.precision == Precision::float32;
    const double exact = single ? 1e-7 : 1e-14;
    const double good = single ? 1e-4 : 1e-9;
    const int patience = static_cast<int>(20 / std::sqrt(share));
    Gap least{HUGE_VAL, HUGE_VAL};
    for (int idle = 0; idle < patience && least.relative > exact; ++idle) {
      const std::optional<Gap> gap = iterate(component, {share}, 1);
      if (!gap) return is_cut_short_;
      // On the way to zero, only the absolute gap shrinks.
      if (gap->relative < 0.99 * least.relative || gap->absolute < 0.99 * least.absolute) {
        least = {std::min(least.relative, gap->relative), std::min(least.absolute, gap->absolute)};
        idle = 0;
      }
    }
    return least.relative <= good;
  }

  /// Widens `gap` to how far the signal was from `target`.
  void move_towards(int node, const AlignedBytes& target, Pace pace, Gap& gap) {
    with_cell_type(graph_[node].layout.precision, [&]<class T>(T /*type*/) {
      T* const cells = snapshots_[node].signal.as<T>();
      const std::size_t count = graph_[node].layout.bytes() / sizeof(T);
      double* const moves =
          pace.momentum > 0 ? last_moves_.try_emplace(node, count).first->second.data() : nullptr;
      double distance = 0;
      double sum = gap.sum;
      double size = 1e-3;  // A signal that settles at zero has no size of its own.
      for (std::size_t i = 0; i < count; ++i) {
        const double way = static_cast<double>(target.as<T>()[i]) - cells[i];
        distance = std::max(distance, std::abs(way));
        size = std::max<double>(size, std::abs(cells[i]));
        sum += way;
        double move = pace.share * way;
        if (moves) move = moves[i] = move + pace.momentum * moves[i];
        cells[i] += static_cast<T>(move);
      }
      gap = {std::max(gap.relative, distance / size), std::max(gap.absolute, distance), sum};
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
  const std::function<bool()>& is_wanted_;
  bool is_cut_short_ = false;
  std::vector<bool> is_fed_back_;
  std::vector<Snapshot> snapshots_;
  std::map<int, std::vector<double>> last_moves_;  ///< By node, while there is momentum.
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

bool starts_steady(const Graph& graph) {
  return std::ranges::any_of(graph, [](const Node& node) { return !node.initial; });
}

double steady_state_bytes(const Graph& graph) {
  double bytes = 0;
  for (const Node& node : graph)
    bytes += static_cast<double>(node.layout.bytes() + node.state_bytes());
  return bytes;
}

std::vector<Snapshot> find_steady_state(const Graph& graph, const Ordering& ordering,
                                        const std::function<bool()>& is_wanted) {
  const std::vector<bool> needed = find_needed(graph, ordering);
  Settler settler(graph, ordering, is_wanted);
  for (const std::vector<int>& component : ordering.components) {
    if (needed[component[0]]) settler.settle(component);
  }
  return settler.finish();
}

}  // namespace retina
