#pragma once

#include <vector>

#include "cli/command_line.hpp"

namespace retina {

enum ExitStatus { done = 0, failed = 1, bad_input = 2, interrupted = 130 };

/// Throws InputError if the user's input is at fault.
ExitStatus carry_out(const CommandLine& line);

/// Prints to standard error; when `quiet`, errors only.
void report(const std::vector<Diagnostic>& diagnostics, bool quiet);

}  // namespace retina
