#pragma once

#include "cli/command_line.hpp"

// The command line of VirtualRetina's program.
namespace retina {

/// True for `retina virtualretina ...`, and under the name `Retina`.
bool is_old_command_line(const std::vector<std::string>& words);

/// Returns nothing if it has printed the help. Throws InputError.
std::optional<CommandLine> parse_old_command_line(const std::vector<std::string>& words);

}  // namespace retina
