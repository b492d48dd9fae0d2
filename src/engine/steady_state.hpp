#pragma once

#include <functional>
#include <vector>

#include "engine/ordering.hpp"

namespace retina {

/// One node's signal and states.
struct Snapshot {
  AlignedBytes signal;
  AlignedBytes state;
};

/// Whether any node does.
bool starts_steady(const Graph& graph);

/// The memory that find_steady_state() returns.
double steady_state_bytes(const Graph& graph);

/// What each node would hold had step 0 of its sources lasted for ever. The graph's operators must
/// be made for an infinite step. Throws InputError if there is no such state to be found. The
/// search is cut short when `is_wanted` returns false.
std::vector<Snapshot> find_steady_state(const Graph& graph, const Ordering& ordering,
                                        const std::function<bool()>& is_wanted);

}  // namespace retina
