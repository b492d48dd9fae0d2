#pragma once

#include <string>

#include "run/experiment.hpp"

namespace retina {

/// What `retina check` prints.
std::string summarise(const Experiment& experiment);

/// How the engine computes the run, in one line.
std::string describe_engine(const Experiment& experiment);

/// What `retina graph` prints.
std::string graphviz_text(const Model& model);

}  // namespace retina
