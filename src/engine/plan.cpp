#include "engine/plan.hpp"

#include <algorithm>
#include <map>
#include <tuple>

#include "engine/buffer_assignment.hpp"
#include "engine/staging.hpp"
#include "kernels/arithmetic.hpp"

namespace retina {
namespace {

/// A lead costs each recorder of the node that many samples of memory.
constexpr int most_lead = 32;

/// Longer blocks read each state less often, but need more planes for each signal.
int longest_block(const Graph& graph) {
  constexpr std::size_t cache_bytes = std::size_t{16} << 10;
  return static_cast<int>(std::clamp<std::size_t>(cache_bytes / largest_layer_bytes(graph), 5, 64));
}

/// The stimulus is visited for each slice, and stages meet after it. Small frames must not spend
/// their time on that.
int slice_steps(const Graph& graph, const Plan& plan) {
  constexpr std::size_t bytes_per_slice = std::size_t{96} << 10;
  const std::size_t steps = bytes_per_slice / (largest_layer_bytes(graph) + sizeof(Mixture));
  return std::max(static_cast<int>(steps) / plan.block_steps, 1) * plan.block_steps;
}

bool has_layer_operator(const Graph& graph, const std::vector<int>& nodes) {
  return std::ranges::any_of(nodes, [&](int node) { return graph[node].op.layer != nullptr; });
}

/// Puts each node in the earliest pass that has its inputs ready.
class PassBuilder {
 public:
  PassBuilder(const Graph& graph, const Plan& plan)
      : graph_(graph), ordering_(plan.ordering), stage_of_(plan.stage_of), level_(graph.size()) {}

  void add(const std::vector<int>& nodes, int steps_at_once) {
    int level = 0;
    Group group{.steps_at_once = steps_at_once};
    for (const int node : nodes) {
      for (const Edge& edge : graph_[node].inputs) {
        if (!graph_[edge.from].is_constant) {
          if (!ordering_.points_back(edge, node)) level = std::max(level, level_[edge.from]);
        } else if (graph_[node].op.layer) {
          add({edge.from}, steps_at_once);
        } else {
          group.nodes.push_back(edge.from);
        }
      }
      group.nodes.push_back(node);
    }
    const Node& first = graph_[nodes[0]];
    if (first.op.layer) ++level;
    for (const int node : nodes) level_[node] = level;
    Pass& pass = passes_[{stage_of_[nodes[0]], level, first.layout.shape()}];
    pass.stage = stage_of_[nodes[0]];
    pass.layout = first.layout;
    if (first.op.layer) pass.layer_nodes.push_back(nodes[0]);
    pass.groups.push_back(std::move(group));
  }

  std::vector<Pass> finish() {
    std::vector<Pass> passes;
    passes.reserve(passes_.size());
    for (auto& [key, pass] : passes_) passes.push_back(std::move(pass));
    return passes;
  }

 private:
  const Graph& graph_;
  const Ordering& ordering_;
  const std::vector<int>& stage_of_;
  std::vector<int> level_;
  std::map<std::tuple<int, int, std::array<int, 3>>, Pass> passes_;
};

std::vector<int> find_on_demand(const Graph& graph, const Plan& plan) {
  std::vector<int> nodes;
  std::vector<bool> always(graph.size());
  for (auto component = plan.ordering.components.rbegin();
       component != plan.ordering.components.rend(); ++component) {
    for (const int index : *component) {
      const Node& node = graph[index];
      const bool is_lagged = plan.buffers[plan.buffer_of[index]].kind == Buffer::Kind::ring;
      if (always[index] || is_lagged || component->size() > 1 || node.state_bytes() > 0 ||
          node.op.can_fail || node.fires) {
        for (const Edge& edge : node.inputs) always[edge.from] = true;
      } else {
        nodes.push_back(index);
      }
    }
  }
  return nodes;
}

}  // namespace

Plan make_plan(const Graph& graph, bool run_ahead, bool may_have_stages) {
  Plan plan{.ordering = order_nodes(graph), .block_steps = run_ahead ? longest_block(graph) : 1};
  plan.retiming = retime(graph, plan.ordering, plan.block_steps, run_ahead ? most_lead : 0);
  plan.stage_of = run_ahead && may_have_stages ? cut_into_stages(graph, plan.ordering)
                                               : std::vector<int>(graph.size());
  plan.stages = std::ranges::count(plan.stage_of, 1) > 0 ? 2 : 1;
  PassBuilder builder(graph, plan);
  for (std::size_t i = 0; i < plan.ordering.components.size(); ++i) {
    const std::vector<int>& component = plan.ordering.components[i];
    const int steps = plan.retiming.steps_at_once[i];
    if (has_layer_operator(graph, component)) {
      // This loop spans passes, so it limits the block. One of cell operators limits only itself.
      plan.block_steps = std::min(plan.block_steps, steps);
      for (const int node : component) builder.add({node}, steps);
    } else {
      builder.add(component, steps);
    }
  }
  plan.slice_steps = slice_steps(graph, plan);
  plan.passes = builder.finish();
  assign_buffers(graph, plan);
  plan.on_demand = find_on_demand(graph, plan);
  return plan;
}

}  // namespace retina
