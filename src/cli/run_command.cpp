#include "cli/run_command.hpp"

#include <fmt/core.h>
#include <unistd.h>

#include <chrono>
#include <iostream>

#include "cli/descriptions.hpp"
#include "cli/progress_bar.hpp"
#include "cli/signals.hpp"
#include "core/text.hpp"
#include "display/layer_video.hpp"
#include "display/live_windows.hpp"
#include "display/report.hpp"

namespace retina {

namespace {

class RunProgress final : public Spectator {
 public:
  explicit RunProgress(const Experiment& experiment) : experiment_(experiment) {}

  Step allow(const Progress& progress) override {
    const double trials_done = progress.trial + static_cast<double>(progress.step) /
                                                    static_cast<double>(experiment_.steps());
    bar_.show(trials_done / experiment_.model().trials());
    return never;
  }

  void finish(const std::string& stopped_by) override {
    if (stopped_by.empty()) bar_.show(1);
    bar_.clear();
  }

 private:
  const Experiment& experiment_;
  ProgressBar bar_;
};

std::string closing_line(const Experiment& experiment, double seconds, const CommandLine& line) {
  const int trials = experiment.model().trials();
  const Progress& progress = experiment.progress();
  std::string extent = (trials > 1 ? fmt::format("{} trials of ", trials) : "") +
                       counted(experiment.steps(), "step");
  if (progress.trial < trials) {
    extent = fmt::format("stopped{} after {}",
                         trials > 1 ? fmt::format(" in trial {}", progress.trial + 1) : "",
                         counted(progress.step, "step"));
  }
  return fmt::format("retina: {} of {} x {} cells in {:.2f} s; results are in {}\n", extent,
                     experiment.grid().width, experiment.grid().height, seconds,
                     printable((line.options.folder / (line.plots ? "index.html" : "")).string()));
}

}  // namespace

ExitStatus run_experiment(Experiment& experiment, const CommandLine& line, Diagnostics& diagnostics,
                          std::vector<Spectator*> spectators) {
  catch_signals();
  std::optional<LayerVideo> video;
  std::optional<LiveWindows> windows;
  std::optional<Report> figures;
  std::optional<RunProgress> bar;

  if (!experiment.is_open_ended() && line.shows_progress())
    spectators.push_back(&bar.emplace(experiment));
  if (line.video && line.plots) spectators.push_back(&video.emplace(experiment, *line.video));
  if (line.video && !line.plots) diagnostics.warn({}, "--no-plots skips the video too");
  if (line.plots) spectators.push_back(&figures.emplace(experiment));
  if (line.display && LiveWindows::has_anything_to_show(experiment)) {
    try {
      spectators.push_back(&windows.emplace(experiment, stop_requested, diagnostics));
    } catch (const NoDisplay& cause) {
      diagnostics.note({}, fmt::format("{}; running without windows", cause.what()));
    }
  }
  experiment.plan(spectators);
  report(diagnostics.take(), line.quiet);
  if (line.verbose) std::cerr << "retina: " << describe_engine(experiment) << '\n';
  if (windows && !line.quiet)
    std::cerr << "retina: in a window, Space pauses, N steps once and Q quits\n";

  const auto start = std::chrono::steady_clock::now();
  const bool completed = experiment.run();
  const std::chrono::duration<double> taken = std::chrono::steady_clock::now() - start;
  report(diagnostics.take(), line.quiet);
  if (!line.quiet) std::cerr << closing_line(experiment, taken.count(), line);
  if (windows && completed && isatty(STDIN_FILENO) != 0) {
    if (!line.quiet) std::cerr << "retina: close the windows, or press Q in one, to leave\n";
    windows->linger();
  }
  return completed || (windows && windows->user_quit()) ? done : interrupted;
}

}  // namespace retina
