#pragma once

#include <vector>

namespace retina {

/// The strongly connected components of a graph that is given by each vertex's predecessors.
/// A component comes after all those that feed it.
std::vector<std::vector<int>> strong_components(const std::vector<std::vector<int>>& predecessors);

}  // namespace retina
