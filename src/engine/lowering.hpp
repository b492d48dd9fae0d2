#pragma once

#include <vector>

#include "engine/feed.hpp"
#include "engine/graph.hpp"
#include "model/model.hpp"

namespace retina {

struct LoweredModel {
  Graph graph;
  std::vector<int> observed;  ///< The node that carries each reading.
};

/// The nodes that `readings` depend on, with operators for steps of `dt`. Modules that nothing
/// observes are left out. The numbering of the nodes does not depend on `dt`.
LoweredModel lower(const Model& model, const std::vector<Connection>& readings, Feed& feed,
                   double dt);

}  // namespace retina
