#pragma once

#include <vector>

#include "cli/command_line.hpp"

namespace retina {

enum ExitStatus { done = 0, failed = 1, bad_input = 2, interrupted = 130 };

/// Throws InputError if the user's input is at fault. Messages that it has not printed by then stay
/// in `diagnostics`.
ExitStatus carry_out(const CommandLine& line, Diagnostics& diagnostics);

/// Prints to standard error; when `quiet`, errors only.
void report(const std::vector<Diagnostic>& diagnostics, bool quiet);

}  // namespace retina
