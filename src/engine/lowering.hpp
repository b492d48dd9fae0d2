#pragma once

#include <vector>

#include "engine/feed.hpp"
#include "engine/graph.hpp"
#include "modules/layer_grids.hpp"

namespace retina {

struct LoweredModel {
  Graph graph;
  std::vector<int> observed;  ///< The node that carries each reading.
};

struct LoweringSetup {
  const Model& model;
  const LayerGrids& grids;
  Feed& feed;
  std::uint64_t seed;
  std::vector<Connection> readings;
};

/// The nodes that the readings depend on. Modules that nothing observes are left out. With
/// `settles`, the operators seek the steady state; the numbering of the nodes is the same.
LoweredModel lower(const LoweringSetup& setup, bool settles);

}  // namespace retina
