#pragma once

#include <optional>

#include "figures/spike_raster.hpp"
#include "recording/recorder.hpp"

namespace retina {

/// What the outputs of spikes share: a file of "cell seconds" lines for each trial, and a raster.
class SpikeFile : public Recorder {
 public:
  void end_trial(bool whole) override;
  [[nodiscard]] std::filesystem::path path() const override { return path_; }
  [[nodiscard]] std::filesystem::path figure_path() const override {
    return raster_ ? figure_path_ : "";
  }
  [[nodiscard]] Image draw(Size size) const override;

  [[nodiscard]] std::vector<Measure> measures() const override;

  using Listener = std::function<void(std::size_t cell, double ms)>;
  /// Hands the spikes over in the order of time, and writes no file.
  void divert(Listener listener) { listener_ = std::move(listener); }
  [[nodiscard]] std::size_t cells() const { return cells_; }
  /// None if it makes spikes of its own.
  [[nodiscard]] virtual std::vector<std::string> repeated_modules() const { return {}; }

 protected:
  SpikeFile(const Observer& observer, const RecordingContext& context, int digits);

  /// `gaps` of the numbers below `cells` have no cell. Returns false if this trial's spikes are not
  /// kept.
  bool open(int trial, std::size_t cells, std::size_t gaps, std::string_view header);
  [[nodiscard]] bool is_open() const { return file_ || listener_; }

  void add(double seconds, std::size_t cell) { pending_.emplace_back(seconds, cell); }

  /// Writes what was added, in the order of time. No spike may be added later for the first
  /// `steps_done` steps.
  void write(Step steps_done);

  [[nodiscard]] const RecordingContext& context() const { return context_; }
  /// Before this, it takes no spikes.
  [[nodiscard]] virtual Step first_step() const { return 0; }
  [[nodiscard]] int trial() const { return trial_; }

 private:
  using Entry = std::pair<double, std::size_t>;

  void sort_pending();

  const RecordingContext& context_;
  int digits_;
  std::filesystem::path path_;
  std::filesystem::path figure_path_;
  int trial_ = 0;
  Step steps_done_ = 0;
  std::size_t cells_ = 0;
  std::size_t gaps_ = 0;
  double spikes_ = 0;  ///< In all kept trials.
  double cell_steps_ = 0;
  Listener listener_;
  std::vector<Entry> pending_;
  std::vector<Entry> sorted_;
  std::string lines_;
  std::optional<StagedFile> file_;
  std::optional<SpikeRaster> raster_;
};

}  // namespace retina
