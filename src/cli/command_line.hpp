#pragma once

#include <optional>
#include <string>

#include "run/experiment.hpp"
#include "script/overrides.hpp"

namespace retina {

enum class Command { run, check, graph, modules };

struct CommandLine {
  Command command = Command::run;
  std::string script;
  Overrides overrides;
  RunOptions options;
  bool display = true;
  bool plots = true;
  std::optional<std::string> video;
  bool progress = false;
  bool verbose = false;
  bool quiet = false;
  std::string type;  ///< For `modules`.
  bool markdown = false;
};

/// Returns nothing if it has printed the help or the version. Throws InputError.
std::optional<CommandLine> parse_command_line(int argc, const char* const* argv);

}  // namespace retina
