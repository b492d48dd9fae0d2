#include "cli/commands.hpp"

#include <fmt/core.h>

#include <iostream>

#include "cli/descriptions.hpp"
#include "cli/reference.hpp"
#include "cli/run_command.hpp"
#include "cli/signals.hpp"
#include "cli/study_commands.hpp"
#include "core/text.hpp"
#include "display/report.hpp"
#include "run/catalogue.hpp"
#include "run/examples.hpp"
#include "script/script.hpp"
#include "virtualretina/front_end.hpp"
#include "virtualretina/saved_configuration.hpp"

namespace retina {
namespace {

namespace fs = std::filesystem;

ExitStatus print(const std::string& text) {
  if (!(std::cout << text << std::flush))
    throw std::runtime_error("cannot write to standard output");
  return done;
}

ExitStatus print_after_messages(const std::string& text, const CommandLine& line,
                                Diagnostics& diagnostics) {
  diagnostics.throw_if_failed();
  report(diagnostics.take(), line.quiet);
  return print(text);
}

/// `run` is called if the command is to run the model.
ExitStatus use_model(Model model, const CommandLine& line, Diagnostics& diagnostics,
                     const std::function<ExitStatus(Experiment&)>& run) {
  if (line.command == Command::graph)
    return print_after_messages(graphviz_text(model), line, diagnostics);
  RunOptions options = line.options;
  options.stop = &stop_requested;
  Experiment experiment(std::move(model), options, diagnostics);
  if (line.command == Command::run) return run(experiment);
  Report figures(experiment);  // It has the shown layers computed, as a run would.
  experiment.plan({&figures});
  return print_after_messages(line.quiet ? "" : summarise(experiment), line, diagnostics);
}

ExitStatus run_converted(Experiment& experiment, const virtualretina::Conversion& conversion,
                         const CommandLine& line, Diagnostics& diagnostics) {
  const Parameters& retina = conversion.root.child("retina")->attributes;
  if (const char* white = "input-luminosity-range";
      experiment.stimulus().white() > 255 && retina.number(white) <= 255)
    diagnostics.warn(retina.where(white), fmt::format("the frames have 16 bits, but '{}' is {}",
                                                      white, retina.number(white)));
  virtualretina::SavedConfiguration saved(experiment, conversion.root, conversion.is_whole);
  if (!line.old_files) return run_experiment(experiment, line, diagnostics, {&saved});
  if (line.old_files->steps_per_frame > 0) {
    virtualretina::OldFiles files(experiment, conversion.root, *line.old_files, saved.path());
    return run_experiment(experiment, line, diagnostics, {&saved, &files});
  }
  report(diagnostics.take(), line.quiet);
  experiment.folder().open();
  saved.finish("");
  experiment.folder().throw_if_failed();
  return done;
}

ExitStatus use_xml(SourceText xml, const CommandLine& line, Diagnostics& diagnostics) {
  const fs::path file = xml.name;
  const virtualretina::Conversion conversion =
      virtualretina::convert(std::move(xml), line.overrides, line.viewing, diagnostics);
  if (line.command == Command::convert && !conversion.remaining.assignments.empty()) {
    throw InputError(fmt::format(
        "--set {}: 'convert' sets attributes and initVal only; set this when the script is run",
        conversion.remaining.assignments[0]));
  }
  if (line.command == Command::convert && (line.overrides.crop || line.overrides.resize))
    throw InputError("give --crop and --resize when the script is run, not to 'convert'");
  Model model = read_script(conversion.script, conversion.remaining, catalogue(), diagnostics);
  model.script = file;
  if (line.command == Command::convert)
    return print_after_messages(conversion.script.text, line, diagnostics);
  if (!line.overrides.input && line.command == Command::check) {
    return print_after_messages(
        line.quiet ? ""
                   : printable(file.string()) +
                         " is valid. With --input, its cells are placed and checked too.\n",
        line, diagnostics);
  }
  if (!line.overrides.input && line.command == Command::run)
    throw InputError(
        "a VirtualRetina model names no frames; give --input FRAMES and --steps-per-frame N");
  return use_model(std::move(model), line, diagnostics, [&](Experiment& experiment) {
    return run_converted(experiment, conversion, line, diagnostics);
  });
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

  if (line.script.empty()) return sweep_command(line, {});
  SourceText source = read_source(find_script(
      line.script, {"check", "graph", "convert", "modules", "sweep", "fit", "virtualretina"}));
  if (line.command == Command::sweep) return sweep_command(line, std::move(source));
  if (line.command == Command::fit) return fit_command(line, std::move(source));
  if (virtualretina::is_xml(source)) return use_xml(std::move(source), line, diagnostics);
  if (line.command == Command::convert || line.old_files)
    throw InputError(fmt::format("'{}' is not a VirtualRetina XML file", source.name));
  return use_model(
      read_script(std::move(source), line.overrides, catalogue(), diagnostics), line, diagnostics,
      [&](Experiment& experiment) { return run_experiment(experiment, line, diagnostics); });
}

}  // namespace retina
