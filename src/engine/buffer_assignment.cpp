#include "engine/buffer_assignment.hpp"

#include <algorithm>
#include <map>
#include <tuple>

namespace retina {
namespace {

/// When a signal is written and last needed, counted in the operations of one block.
struct Life {
  int pass = 0;
  int start = 0;
  int end = 0;
  Buffer need;
};

/// Each lasts until its node's recorders have read it.
std::vector<Life> start_lives(const Graph& graph, const Plan& plan) {
  std::vector<Life> lives(graph.size());
  int moment = 0;
  for (int pass = 0; pass < std::ssize(plan.passes); ++pass) {
    for (const int node : plan.passes[pass].layer_nodes) lives[node].start = moment++;
    for (const Group& group : plan.passes[pass].groups) {
      for (const int node : group.nodes) {
        const bool is_layer = graph[node].op.layer != nullptr;
        lives[node] = {pass,
                       is_layer ? lives[node].start : moment,
                       moment + 1,
                       {is_layer ? Buffer::Kind::planes : Buffer::Kind::scratch,
                        graph[node].layout.bytes(), plan.block_steps}};
        moment += 2;  // The node runs, and then its recorders read.
      }
    }
  }
  return lives;
}

std::vector<Life> find_lives(const Graph& graph, const Plan& plan) {
  std::vector<Life> lives = start_lives(graph, plan);
  for (int reader = 0; reader < std::ssize(graph); ++reader) {
    const LayerOperator* layer = graph[reader].op.layer.get();
    const int read_until = lives[reader].start + (layer && !layer->may_work_in_place() ? 1 : 0);
    for (const Edge& edge : graph[reader].inputs) {
      Life& life = lives[edge.from];
      const int lag = plan.retiming.lag(edge, reader);
      life.end = std::max(life.end, read_until);
      if (plan.stage_of[reader] != plan.stage_of[edge.from]) {
        life.need.kind = Buffer::Kind::ring;
        life.need.steps = std::max(life.need.steps, lag + 2 * plan.slice_steps);
      } else if (lag > 0) {
        // A reader that runs before the writer has made room for the block's new steps.
        life.need.kind = Buffer::Kind::ring;
        life.need.steps = std::max(life.need.steps,
                                   lives[reader].start < life.start ? lag : lag + plan.block_steps);
      } else if (lives[reader].pass != life.pass) {
        life.need.kind = std::max(life.need.kind, Buffer::Kind::planes);
      }
    }
  }
  return lives;
}

}  // namespace

void assign_buffers(const Graph& graph, Plan& plan) {
  const std::vector<Life> lives = find_lives(graph, plan);
  // At one moment, inputs are given up before the output is placed.
  std::vector<std::tuple<int, bool, int>> events;
  for (int node = 0; node < std::ssize(graph); ++node) {
    events.emplace_back(lives[node].start, true, node);
    if (lives[node].need.kind != Buffer::Kind::ring)
      events.emplace_back(lives[node].end, false, node);
  }
  std::ranges::sort(events);
  std::map<std::tuple<Buffer::Kind, int, std::array<int, 3>>, std::vector<int>> free;
  plan.buffer_of.resize(graph.size());
  for (const auto& [moment, starts, node] : events) {
    std::vector<int>& alike =
        free[{lives[node].need.kind, plan.stage_of[node], graph[node].layout.shape()}];
    if (!starts) {
      alike.push_back(plan.buffer_of[node]);
    } else if (alike.empty()) {
      plan.buffer_of[node] = static_cast<int>(plan.buffers.size());
      plan.buffers.push_back(lives[node].need);
    } else {
      plan.buffer_of[node] = alike.back();
      alike.pop_back();
    }
  }
}

}  // namespace retina
