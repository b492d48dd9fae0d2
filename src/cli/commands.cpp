#include "cli/commands.hpp"

#include <fmt/core.h>

#include <iostream>

#include "cli/descriptions.hpp"
#include "cli/reference.hpp"
#include "cli/run_command.hpp"
#include "core/text.hpp"
#include "display/report.hpp"
#include "run/catalogue.hpp"
#include "script/script.hpp"

namespace retina {
namespace {

namespace fs = std::filesystem;

/// A bare name that is not in the working folder is sought among the shipped examples.
fs::path find_script(const fs::path& name) {
  std::error_code ignored;
  if (name.has_parent_path() || exists(name, ignored)) return name;
  const fs::path program_folder = fs::read_symlink("/proc/self/exe", ignored).parent_path();
  std::vector<std::string> known{"check", "graph", "modules"};
  for (const fs::path& top : {program_folder, program_folder.parent_path()}) {
    for (const fs::directory_entry& example :
         fs::directory_iterator(top / "retina_scripts", ignored)) {
      if (example.path().filename() == name || example.path().stem() == name) return example.path();
      known.push_back(example.path().filename());
    }
  }
  throw InputError(fmt::format("there is no script, example or command '{}'{}", name.string(),
                               suggest(name.string(), known)));
}

ExitStatus print(const std::string& text) {
  if (!(std::cout << text << std::flush))
    throw std::runtime_error("cannot write to standard output");
  return done;
}

}  // namespace

void report(const std::vector<Diagnostic>& diagnostics, bool quiet) {
  for (const Diagnostic& each : diagnostics) {
    if (!quiet || each.severity == Severity::error) std::cerr << each.render() + '\n';
  }
}

ExitStatus carry_out(const CommandLine& line, Diagnostics& diagnostics) {
  if (line.command == Command::modules) {
    if (line.markdown) return print(reference_page(catalogue()));
    return print(line.type.empty() ? list_types(catalogue())
                                   : describe_type(catalogue(), line.type));
  }

  Model model =
      read_script(read_source(find_script(line.script)), line.overrides, catalogue(), diagnostics);
  if (line.command == Command::graph) {
    diagnostics.throw_if_failed();
    report(diagnostics.take(), line.quiet);
    return print(graphviz_text(model));
  }
  Experiment experiment(std::move(model), line.options, diagnostics);
  if (line.command == Command::run) return run_experiment(experiment, line, diagnostics);
  Report figures(experiment);  // It has the shown layers computed, as a run would.
  experiment.plan({&figures});
  report(diagnostics.take(), line.quiet);
  return print(line.quiet ? "" : summarise(experiment));
}

}  // namespace retina
