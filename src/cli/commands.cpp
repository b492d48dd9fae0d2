#include "cli/commands.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <atomic>
#include <chrono>
#include <csignal>
#include <iostream>

#include "cli/descriptions.hpp"
#include "cli/progress_bar.hpp"
#include "cli/reference.hpp"
#include "core/text.hpp"
#include "run/catalogue.hpp"
#include "script/script.hpp"

namespace retina {
namespace {

namespace fs = std::filesystem;

std::atomic<bool> stop_requested = false;

/// The first signal ends the run cleanly; a second of its kind ends the process.
void catch_stop_signals() {
  struct sigaction action {};
  action.sa_handler = [](int /*signal*/) { stop_requested = true; };
  action.sa_flags = static_cast<int>(SA_RESETHAND | SA_RESTART);
  for (const int signal : {SIGINT, SIGTERM, SIGHUP}) {
    struct sigaction before {};
    sigaction(signal, nullptr, &before);
    if (signal != SIGHUP || before.sa_handler != SIG_IGN)
      sigaction(signal, &action, nullptr);  // As under nohup.
  }
  // These become failed writes, which are reported.
  for (const int signal : {SIGXFSZ, SIGPIPE}) static_cast<void>(std::signal(signal, SIG_IGN));
}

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

ExitStatus run(Experiment& experiment, const CommandLine& line) {
  if (line.verbose) std::cerr << "retina: " << describe_engine(experiment) << '\n';
  catch_stop_signals();
  const auto start = std::chrono::steady_clock::now();
  const int trials = experiment.model().trials();
  std::optional<ProgressBar> bar;
  if (line.progress || (!line.quiet && isatty(STDERR_FILENO) != 0)) bar.emplace();
  const bool completed = experiment.run([&](const Progress& progress) {
    if (bar)
      bar->update((progress.trial +
                   static_cast<double>(progress.step) / static_cast<double>(experiment.steps())) /
                  trials);
    return !stop_requested;
  });
  if (bar && completed) bar->update(1);
  bar.reset();
  if (!line.quiet) {
    const Progress& progress = experiment.progress();
    const std::string extent =
        completed
            ? fmt::format("{}{} steps", trials > 1 ? fmt::format("{} trials of ", trials) : "",
                          experiment.steps())
            : fmt::format("stopped{} after {} steps",
                          trials > 1 ? fmt::format(" in trial {}", progress.trial + 1) : "",
                          progress.step);
    std::cerr << fmt::format(
        "retina: {} of {} x {} cells in {:.2f} s; results are in {}\n", extent,
        experiment.grid().width, experiment.grid().height,
        std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count(),
        printable(line.options.folder.string()));
  }
  return completed ? done : interrupted;
}

}  // namespace

void report(const std::vector<Diagnostic>& diagnostics, bool quiet) {
  for (const Diagnostic& each : diagnostics) {
    if (!quiet || each.severity == Severity::error) std::cerr << each.render() + '\n';
  }
}

ExitStatus carry_out(const CommandLine& line) {
  if (line.command == Command::modules) {
    if (line.markdown) return print(reference_page(catalogue()));
    return print(line.type.empty() ? list_types(catalogue())
                                   : describe_type(catalogue(), line.type));
  }
  Diagnostics diagnostics;
  Model model =
      read_script(read_source(find_script(line.script)), line.overrides, catalogue(), diagnostics);
  if (line.command == Command::graph) {
    diagnostics.throw_if_failed();
    report(diagnostics.take(), line.quiet);
    return print(graphviz_text(model));
  }
  Experiment experiment(std::move(model), line.options, diagnostics);
  report(diagnostics.take(), line.quiet);
  if (line.command == Command::check) return print(line.quiet ? "" : summarise(experiment));
  const ExitStatus status = run(experiment, line);
  report(diagnostics.take(), line.quiet);
  return status;
}

}  // namespace retina
