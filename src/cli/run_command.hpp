#pragma once

#include "cli/commands.hpp"

namespace retina {

/// Runs with the windows, figures and progress that the command line asks for, until done or
/// stopped.
ExitStatus run_experiment(Experiment& experiment, const CommandLine& line, Diagnostics& diagnostics,
                          std::vector<Spectator*> spectators = {});

}  // namespace retina
