#pragma once

#include <vector>

#include "engine/ordering.hpp"

namespace retina {

/// Cuts a graph into two stages of about equal work, of which the second never feeds the first.
/// Returns each node's stage; all are 0 if no cut is even enough to repay a thread.
std::vector<int> cut_into_stages(const Graph& graph, const Ordering& ordering);

}  // namespace retina
