#include "api/loading.hpp"

#include <fmt/core.h>
#include <omp.h>
#include <pthread.h>

#include "core/text.hpp"
#include "core/text_file.hpp"
#include "run/catalogue.hpp"
#include "script/script.hpp"
#include "virtualretina/front_end.hpp"

namespace retina {
namespace {

/// A forked child, as in Python's multiprocessing, would wait for threads that it does not have.
void release_threads_before_forks() {
  [[maybe_unused]] static const int once =
      pthread_atfork([] { omp_pause_resource_all(omp_pause_soft); }, nullptr, nullptr);
}

void check(const Options& options) {
  if (options.threads < 0 || options.threads > limits::threads)
    throw InputError(fmt::format("'threads' must be from 0 to {}", limits::threads));
  if (options.camera && (options.input || options.fps || options.steps_per_frame))
    throw InputError("'camera' excludes 'input', 'fps' and 'steps_per_frame'");
  if (options.fps && options.steps_per_frame) throw InputError("'fps' excludes 'steps_per_frame'");
  for (const auto& rate : {options.fps, options.steps_per_frame}) {
    if (rate && !(*rate > 0 && std::isfinite(*rate)))
      throw InputError("'fps' and 'steps_per_frame' must be numbers above 0");
  }
}

Model read_model(const SourceText& source, const Options& options, Diagnostics& diagnostics) {
  Overrides changes{.input = options.input,
                    .frames_per_second = options.fps,
                    .steps_per_frame = options.steps_per_frame};
  Overrides camera_changes;
  for (const auto& [name, value] : options.parameters) {
    const bool is_of_camera = options.camera && lower_case(name).starts_with("input.");
    (is_of_camera ? camera_changes : changes)
        .assignments.push_back(fmt::format("{}={}", name, value));
  }
  if (!options.camera) return virtualretina::read_either(source, changes, diagnostics);

  changes.input = "camera";  // Stands in for the script's own input, which need not be there.
  Model model = virtualretina::read_either(source, changes, diagnostics);
  const std::string statement = fmt::format("retina.Input('camera', {{'size': [{}, {}]}})",
                                            options.camera->width, options.camera->height);
  model.input = read_script({"camera", statement}, camera_changes, catalogue(), diagnostics).input;
  model.ends_with_input = false;
  return model;
}

}  // namespace

std::unique_ptr<LiveRun> load(const SourceText& source, const Options& options,
                              Diagnostics& diagnostics) {
  check(options);
  release_threads_before_forks();
  Model model = read_model(source, options, diagnostics);
  std::vector<std::string> modules(model.modules.size());
  std::ranges::transform(model.modules, modules.begin(), &Module::id);
  if (model.trials() > 1)
    diagnostics.note(model.settings.where("NumTrials"),
                     "trials are not averaged here; run each one after a reset");
  auto run = std::make_unique<LiveRun>(
      std::move(model),
      LiveOptions{.engine = {.precision =
                                 options.single_precision ? Precision::float32 : Precision::float64,
                             .threads = options.threads,
                             .seed = options.seed},
                  .recorded_layers = options.record,
                  .readable_layers = options.layers.value_or(modules),
                  .reads_coupled = true,
                  .outlasts_sim_time = true},
      diagnostics);
  if (!run->left_out().empty()) {
    diagnostics.note({}, fmt::format("only the command line records these: {}",
                                     list_in_words(run->left_out(), "and")));
  }
  return run;
}

}  // namespace retina
