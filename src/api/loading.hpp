#pragma once

#include "retina/retina.hpp"
#include "run/live_run.hpp"

namespace retina {

/// The run that a script or XML text and the public options describe. Throws InputError.
std::unique_ptr<LiveRun> load(const SourceText& source, const Options& options,
                              Diagnostics& diagnostics);

}  // namespace retina
