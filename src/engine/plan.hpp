#pragma once

#include <vector>

#include "engine/retiming.hpp"

namespace retina {

/// Nodes that run in turn on the same cells, `steps_at_once` steps at a time. More than one node
/// means a loop of cell operators, with their constants.
struct Group {
  std::vector<int> nodes;
  int steps_at_once = 1;
};

/// One sweep over a grid. First each layer operator spreads its input; then, band by band, the
/// layer operators finish and every group runs on a few cells at a time, which stay in the cache.
struct Pass {
  int stage = 0;
  Layout layout;
  std::vector<int> layer_nodes;
  std::vector<Group> groups;
};

/// Room for consecutive steps of a signal. Signals whose lives do not overlap share one.
struct Buffer {
  enum class Kind {
    scratch,  ///< A few cells for each thread: the signal lives within one pass.
    planes,   ///< Whole layers, for the steps of one block.
    ring,     ///< Whole layers that outlive the block, since a reader lags.
  };
  Kind kind = Kind::scratch;
  std::size_t layer_bytes = 0;
  int steps = 0;
};

/// How a graph is computed: a block of steps at a time, in passes.
struct Plan {
  Ordering ordering;
  Retiming retiming;
  int block_steps = 1;

  /// Small layers are not worth sharing out. Two threads then take a stage of the graph each, the
  /// second a slice of steps behind the first.
  int stages = 1;
  int slice_steps = 1;        ///< Whole blocks.
  std::vector<int> stage_of;  ///< By node.

  std::vector<Pass> passes;
  std::vector<Buffer> buffers;
  std::vector<int> buffer_of;  ///< By node.

  /// Nodes that remember nothing and feed only their like, readers first. They are computed only at
  /// the steps and in the bands that are recorded.
  std::vector<int> on_demand;
};

/// Without `run_ahead`, no node computes a step before the stimulus has reached it.
Plan make_plan(const Graph& graph, bool run_ahead, bool may_have_stages);

}  // namespace retina
