#pragma once

#include "engine/plan.hpp"

namespace retina {

/// Fills in the buffers of a plan that has its passes. A signal takes over the buffer of one whose
/// last reader has run, by preference the latest, so that most nodes work in place.
void assign_buffers(const Graph& graph, Plan& plan);

}  // namespace retina
