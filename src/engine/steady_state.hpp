#pragma once

#include <vector>

#include "engine/ordering.hpp"

namespace retina {

/// One node's signal and states.
struct Snapshot {
  AlignedBytes signal;
  AlignedBytes state;
};

/// What each node would hold had step 0 of its sources lasted for ever. The graph's operators must
/// be made for an infinite step. Throws InputError if there is no such state to be found.
std::vector<Snapshot> find_steady_state(const Graph& graph, const Ordering& ordering);

}  // namespace retina
