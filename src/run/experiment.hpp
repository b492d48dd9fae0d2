#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "core/limits.hpp"
#include "engine/simulation.hpp"
#include "recording/recorder.hpp"
#include "run/spectator.hpp"

namespace retina {

struct RunOptions {
  std::filesystem::path folder = "results";
  FileFormat format = FileFormat::csv;
  std::vector<std::string> recorded_layers;
  EngineOptions engine;
  const std::atomic<bool>* stop = nullptr;  ///< Set to end the run, and any wait for frames.
  Reach reach = Reach::working_folder;
  bool draws = false;            ///< Whether recorders keep what their figures need.
  bool measures = false;         ///< And what their measures need.
  bool stays_in_memory = false;  ///< For a LiveRun.
  bool outlasts_sim_time = false;
  bool marks_start = true;  ///< Otherwise there is no run.json until the run has ended.
};

/// Of a trial, by SimTime and the stimulus. Throws InputError if there is no end.
Step count_steps(const Model& model, const Stimulus& stimulus, Diagnostics& diagnostics);

/// The script, and the files and folders that it names for reading.
std::vector<std::filesystem::path> files_read_by(const Model& model);

/// Throws InputError unless `id` is a module, a built-in source or the input.
void check_layer_exists(const Model& model, const std::string& id);

/// A model with its stimulus and recorders: every trial, from the first step to the last file.
class Experiment {
 public:
  /// Checks all that can be known before the run, and writes nothing. Throws every error in
  /// `diagnostics`, its own and earlier ones, as one InputError.
  Experiment(Model model, RunOptions options, Diagnostics& diagnostics);

  /// Plans the run for the recorders and `spectators`, which must outlive it. Throws InputError if
  /// it cannot fit.
  void plan(std::vector<Spectator*> spectators = {});

  /// Returns false if it was stopped. However it ends, what was recorded is saved and
  /// run.json says how far it came.
  bool run();

  [[nodiscard]] const Model& model() const { return model_; }
  [[nodiscard]] const RunOptions& options() const { return options_; }
  [[nodiscard]] const Stimulus& stimulus() const { return *stimulus_; }
  Stimulus& stimulus() { return *stimulus_; }
  [[nodiscard]] const Grid& grid() const { return stimulus_->grid(); }
  [[nodiscard]] const LayerGrids& grids() const { return *grids_; }
  /// Of a trial. A stream's end is known only once it has come.
  [[nodiscard]] Step steps() const { return std::min(context_->steps, stimulus_->steps()); }
  [[nodiscard]] bool is_open_ended() const { return steps() == limits::steps; }
  [[nodiscard]] const Progress& progress() const { return progress_; }
  [[nodiscard]] EngineSummary engine() const { return simulation_->summary(); }
  [[nodiscard]] const ResultsFolder& folder() const { return folder_; }
  ResultsFolder& folder() { return folder_; }
  [[nodiscard]] const std::vector<std::unique_ptr<Recorder>>& recorders() const {
    return recorders_;
  }

 private:
  void make_recorders(Diagnostics& diagnostics);
  bool run_trial();
  /// If a stream has ended before SimTime, notes that and returns the words; otherwise nothing.
  std::string note_early_end();

  Model model_;
  RunOptions options_;
  ResultsFolder folder_;
  std::unique_ptr<Stimulus> stimulus_;
  std::optional<LayerGrids> grids_;
  std::optional<RecordingContext> context_;
  std::vector<std::unique_ptr<Recorder>> recorders_;
  std::vector<Spectator*> spectators_;
  std::optional<Simulation> simulation_;
  Progress progress_;
};

}  // namespace retina
