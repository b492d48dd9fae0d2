#pragma once

#include <string>

#include "run/experiment.hpp"

namespace retina {

/// Writes run.json. `stopped_by` is empty for a run that completed.
void write_manifest(const Experiment& experiment, const std::string& stopped_by);

std::string program_version();

}  // namespace retina
