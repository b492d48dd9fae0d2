#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/simulation.hpp"
#include "recording/recorder.hpp"

namespace retina {

struct RunOptions {
  std::filesystem::path folder = "results";
  FileFormat format = FileFormat::csv;
  std::vector<std::string> recorded_layers;
  std::uint64_t seed = 0;
  EngineOptions engine;
  bool allow_outside = false;
};

struct Progress {
  int trial = 0;  ///< From 0; after the run, the number of whole trials.
  Step step = 0;  ///< Steps done in it.
};

/// A model with its stimulus and recorders: every trial, from the first step to the last file.
class Experiment {
 public:
  /// Checks all that can be known before the run, and writes nothing. Throws every error in
  /// `diagnostics`, its own and earlier ones, as one InputError.
  Experiment(Model model, RunOptions options, Diagnostics& diagnostics);

  /// Runs, asking `keep_going` every few milliseconds. Returns false if that stopped it. However
  /// the run ends, what was recorded is saved and run.json says how far it came.
  bool run(const std::function<bool(const Progress&)>& keep_going = {});

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const RunOptions& options() const { return options_; }
  [[nodiscard]] const Grid& grid() const { return stimulus_->grid(); }
  [[nodiscard]] Step steps() const { return context_->steps; }
  [[nodiscard]] const Progress& progress() const { return progress_; }
  [[nodiscard]] EngineSummary engine() const { return simulation_->summary(); }
  [[nodiscard]] const ResultsFolder& folder() const { return folder_; }
  [[nodiscard]] const std::vector<std::unique_ptr<Recorder>>& recorders() const {
    return recorders_;
  }

 private:
  void make_recorders(Diagnostics& diagnostics);
  bool run_trial(const std::function<bool(const Progress&)>& keep_going);

  Model model_;
  RunOptions options_;
  ResultsFolder folder_;
  std::unique_ptr<Stimulus> stimulus_;
  std::optional<RecordingContext> context_;
  std::vector<std::unique_ptr<Recorder>> recorders_;
  std::optional<Simulation> simulation_;
  Progress progress_;
};

}  // namespace retina
