#pragma once

#include <optional>
#include <string>

#include "batch/fit.hpp"
#include "batch/shard.hpp"
#include "run/experiment.hpp"
#include "virtualretina/old_files.hpp"
#include "virtualretina/translation.hpp"

namespace retina {

enum class Command { run, check, graph, convert, modules, sweep, fit };

struct SweepRequest {
  std::vector<std::string> varied;
  std::optional<std::string> table;
  std::optional<Shard> shard;
  bool collects = false;
};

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
  virtualretina::Viewing viewing;
  std::optional<virtualretina::OldFileOptions> old_files;  ///< For `virtualretina`.
  SweepRequest sweep;
  FitRequest fit;

  [[nodiscard]] bool shows_progress() const;
};

/// `words` starts with the program's name. Returns nothing if it has printed the help or the
/// version. Throws InputError.
std::optional<CommandLine> parse_command_line(std::vector<std::string> words);

}  // namespace retina
