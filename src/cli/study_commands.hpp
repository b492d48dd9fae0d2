#pragma once

#include "cli/commands.hpp"

namespace retina {

/// `script` is empty for a --collect that names only the folder.
ExitStatus sweep_command(const CommandLine& line, SourceText script);
ExitStatus fit_command(const CommandLine& line, SourceText script);

}  // namespace retina
