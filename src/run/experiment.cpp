#include "run/experiment.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "core/limits.hpp"
#include "core/text.hpp"
#include "core/text_file.hpp"
#include "model/file_settings.hpp"
#include "run/manifest.hpp"
#include "run/white_level.hpp"

namespace retina {
namespace {

/// Runs `action`, and keeps the first exception of all such calls.
template <class Action>
void keep_first_fault(std::exception_ptr& fault, Action action) {
  try {
    action();
  } catch (const std::bad_alloc&) {
    // The estimate before the run leaves out figures, and frames that are held for later steps.
    constexpr const char* cause =
        "this run has reached the limit of the memory here; use smaller frames, fewer shown layers "
        "or --precision single";
    if (!fault) fault = std::make_exception_ptr(InputError(cause));
  } catch (...) {
    if (!fault) fault = std::current_exception();
  }
}

std::string stop_reason(const std::exception_ptr& fault, const std::string& without_fault) {
  try {
    if (fault) std::rethrow_exception(fault);
  } catch (const InputError& error) {
    return error.diagnostics().front().message;
  } catch (const std::exception& error) {
    return error.what();
  }
  return without_fault;
}

}  // namespace

Step count_steps(const Model& model, const Stimulus& stimulus, Diagnostics& diagnostics) {
  const Location& where = model.settings.where("SimTime");
  Step steps = stimulus.steps();
  if (steps >= never || (!model.ends_with_input && model.settings.given("SimTime"))) {
    model.settings.require(
        "SimTime",
        "this input has no end, so give --set SimTime=ms, or retina.SimTime(ms) in a script");
    const Step asked =
        std::max<Step>(model.clock().first_step_from(model.settings.number("SimTime")), 1);
    if (asked > steps) {
      diagnostics.note(
          where,
          fmt::format(
              "the input ends first, after {:g} ms; 'RepeatLastFrame' would hold its last frame",
              model.clock().time(steps)));
    }
    steps = std::min(steps, asked);
  }
  if (steps > limits::steps)
    throw InputError(fmt::format("this run has more steps than the limit of {}", limits::steps),
                     where);
  return std::max<Step>(steps, 1);
}

std::vector<std::filesystem::path> files_read_by(const Model& model) {
  std::vector<std::filesystem::path> paths(model.frame_files.begin(), model.frame_files.end());
  paths.push_back(model.script);
  if (const Setting* path = model.input.parameters.find("path"))
    paths.push_back(model.locate(path->text));
  for (const Module& module : model.modules) {
    for (const Setting& setting : module.parameters.all()) {
      if (names_file(setting)) paths.push_back(model.locate(setting.text));
    }
  }
  return paths;
}

void check_layer_exists(const Model& model, const std::string& id) {
  std::vector<std::string> known = built_in_sources();
  known.emplace_back(input_id);
  for (const Module& module : model.modules) known.push_back(module.id);
  if (std::ranges::count(known, id) == 0)
    throw InputError(fmt::format("there is no module '{}'{}", id, suggest(id, known)));
}

Experiment::Experiment(Model model, RunOptions options, Diagnostics& diagnostics)
    : model_(std::move(model)),
      options_(std::move(options)),
      folder_(options_.folder, options_.reach, files_read_by(model_)) {
  if (!model_.input.type.empty()) {
    diagnostics.attempt(model_.input.where, [&] {
      stimulus_ = open_stimulus({model_, options_.engine.seed, diagnostics, options_.stop});
      doubt_white(model_, *stimulus_, diagnostics);
      grids_.emplace(model_, grid(), options_.engine.seed, diagnostics);
      make_recorders(diagnostics);
    });
  }
  diagnostics.throw_if_failed();
}

void Experiment::plan(std::vector<Spectator*> spectators) {
  spectators_ = std::move(spectators);
  std::vector<Probe> probes;
  for (const auto& recorder : recorders_)
    std::ranges::move(recorder->probes(), std::back_inserter(probes));
  for (Spectator* spectator : spectators_) {
    std::ranges::move(spectator->probes(), std::back_inserter(probes));
    if (spectator->follows_every_step()) options_.engine.run_ahead = false;
  }
  simulation_.emplace(model_, *stimulus_, *grids_, std::move(probes), steps(), options_.engine);
}

void Experiment::make_recorders(Diagnostics& diagnostics) {
  constexpr std::size_t all_buffers = std::size_t{8} << 20;
  const bool modules_are_sound = diagnostics.error_count() == 0;
  const std::size_t buffer_bytes = std::clamp<std::size_t>(
      all_buffers / (model_.multimeters.size() + 1), 1024, StagedFile::usual_buffer);
  const RecordingContext& context = context_.emplace(
      RecordingContext{model_, *stimulus_, *grids_, model_.clock(),
                       options_.outlasts_sim_time ? std::min(stimulus_->steps(), limits::steps)
                                                  : count_steps(model_, *stimulus_, diagnostics),
                       model_.trials(), options_.format, options_.engine.seed, buffer_bytes,
                       options_.draws, options_.measures, folder_, diagnostics});
  const auto add = [&](const std::vector<Observer>& observers,
                       const std::vector<RecorderType>& types) {
    for (const Observer& observer : observers) {
      diagnostics.attempt(observer.where, [&] {
        recorders_.push_back(type_named(types, observer.type).make(observer, context));
      });
    }
  };
  // Those whose file names are prescribed choose first.
  add(model_.outputs, output_types());
  for (const std::string& id :
       std::set(options_.recorded_layers.begin(), options_.recorded_layers.end())) {
    diagnostics.attempt(option_place("--record"), [&] {
      if (modules_are_sound) check_layer_exists(model_, id);
      recorders_.push_back(record_layer(id, context));
    });
  }
  add(model_.multimeters, multimeter_types());
  if (!options_.stays_in_memory && recorders_.empty() && model_.shown.empty() &&
      diagnostics.error_count() == 0) {
    diagnostics.warn(
        {}, "nothing is recorded or shown; add a Multimeter or an Output, or give --record");
  }
}

bool Experiment::run() {
  if (model_.input.type == "camera")
    throw InputError(
        "a 'camera' input takes its frames from a Python or C++ program; here, give --input",
        model_.input.where);
  folder_.open();
  if (options_.marks_start) {
    write_manifest(*this, "the run has not ended");
  } else {
    std::filesystem::remove(folder_.path() / "run.json");
  }
  std::exception_ptr fault;
  for (bool whole = true; whole && progress_.trial < model_.trials();) {
    whole = false;
    keep_first_fault(fault, [&] { whole = run_trial(); });
    progress_.step = simulation_->step();
    for (const auto& recorder : recorders_)
      keep_first_fault(fault, [&] { recorder->end_trial(whole); });
    keep_first_fault(fault, [&] { folder_.throw_if_failed(); });
    whole = whole && !fault;
    if (whole) progress_ = {progress_.trial + 1, 0};
  }
  for (const auto& recorder : recorders_) keep_first_fault(fault, [&] { recorder->finish(); });
  keep_first_fault(fault, [&] { folder_.throw_if_failed(); });

  const bool completed = progress_.trial == model_.trials();
  const std::string shortfall = completed ? note_early_end() : "interrupted";
  for (Spectator* spectator : spectators_)
    keep_first_fault(fault, [&] { spectator->finish(stop_reason(fault, shortfall)); });
  keep_first_fault(fault, [&] { folder_.throw_if_failed(); });
  keep_first_fault(fault, [&] { write_manifest(*this, stop_reason(fault, shortfall)); });
  if (fault) std::rethrow_exception(fault);
  return completed;
}

std::string Experiment::note_early_end() {
  if (context_->is_open_ended() || steps() == context_->steps) return "";
  std::string cause =
      fmt::format("the input ended after {:g} ms, before SimTime", model_.clock().time(steps()));
  context_->diagnostics.note(model_.settings.where("SimTime"), cause);
  return cause;
}

bool Experiment::run_trial() {
  Step allowed = never;
  const auto allowance = [&] {
    progress_.step = simulation_->step();
    allowed = options_.stop != nullptr && *options_.stop ? 0 : never;
    for (Spectator* spectator : spectators_)
      allowed = std::min(allowed, spectator->allow(progress_));
    return allowed;
  };
  simulation_->reset(progress_.trial, allowance);
  for (const auto& recorder : recorders_) recorder->begin_trial(progress_.trial);
  if (allowed > 0) simulation_->run(steps(), allowance);
  const bool gave_up_waiting =
      steps() < context_->steps && options_.stop != nullptr && *options_.stop;
  return simulation_->step() == steps() && !gave_up_waiting;
}

}  // namespace retina
