#include "cli/study_commands.hpp"

#include <fmt/core.h>

#include <iostream>

#include "batch/sweep.hpp"
#include "cli/progress_bar.hpp"
#include "cli/signals.hpp"
#include "core/text.hpp"

namespace retina {
namespace {

Study study_of(const CommandLine& line, SourceText script, ProgressBar& bar) {
  catch_signals();
  Study study{std::move(script), line.overrides, line.options, line.plots};
  study.options.stop = &stop_requested;
  study.report = [&](const Diagnostic& message) {
    bar.clear();
    report({message}, line.quiet);
  };
  study.show_progress = [&bar, is_shown = line.shows_progress()](double share) {
    if (is_shown) bar.show(share);
  };
  return study;
}

std::string in_words(const SweepOutcome& outcome) {
  std::vector<std::string> parts;
  for (const auto& [status, count] : outcome.statuses) {
    parts.push_back(fmt::format("{} {}", count, status));
    if (status == "done" && outcome.reused > 0)
      parts.back() += fmt::format(" ({} of them earlier)", outcome.reused);
  }
  return parts.empty() ? "none" : list_in_words(parts, "and");
}

}  // namespace

ExitStatus sweep_command(const CommandLine& line, SourceText script) {
  const SweepRequest& request = line.sweep;
  ProgressBar bar;
  const Study study = study_of(line, std::move(script), bar);
  std::optional<Shard> shard = request.shard;
  if (!shard && !request.collects) shard = Shard::from_launcher();
  if (shard && shard->count == 1) shard.reset();

  SweepOutcome outcome;
  if (line.script.empty()) {
    outcome = collect_sweep(line.options.folder, line.plots);
  } else {
    const Points points = Points::from_options(request.table, request.varied);
    outcome = request.collects ? collect_sweep(study, points) : run_sweep(study, points, shard);
  }
  bar.clear();
  if (!outcome.note.empty()) study.report({Severity::note, {}, outcome.note});
  const std::string folder = printable(line.options.folder.string());
  std::string ending =
      fmt::format("see {}", printable((line.options.folder / "summary.csv").string()));
  if (shard)
    ending = fmt::format(
        "this was shard {}/{}, from {}; after the last, run 'retina sweep --collect -o {}'",
        shard->index, shard->count, shard->origin, folder);
  if (stop_requested) ending = "stopped; the same command goes on from here";
  const bool is_whole = outcome.statuses.size() == outcome.statuses.count("done");
  if (!line.quiet || (!is_whole && !shard))
    std::cerr << fmt::format("retina: points: {}; {}\n", in_words(outcome), ending);
  if (stop_requested) return interrupted;
  // A launcher would end the other shards if this one reported a failed point.
  return is_whole || shard ? done : bad_input;
}

ExitStatus fit_command(const CommandLine& line, SourceText script) {
  ProgressBar bar;
  const FitOutcome outcome = run_fit(study_of(line, std::move(script), bar), line.fit);
  bar.clear();
  for (const auto& [name, value] : outcome.values)
    std::cout << fmt::format("{}={}\n", printable(name), value);
  if (!line.quiet && !outcome.values.empty()) {
    std::cerr << fmt::format(
        "retina: {:.3g}% of the variance is unexplained after {}, ended by {}; results "
        "are in {}\n",
        100 * outcome.error, counted(outcome.evaluations, "evaluation"), outcome.ended_by,
        printable(line.options.folder.string()));
  }
  return stop_requested ? interrupted : done;
}

}  // namespace retina
