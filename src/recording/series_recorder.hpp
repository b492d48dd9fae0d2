#pragma once

#include <optional>

#include "formats/scratch_file.hpp"
#include "recording/recorder.hpp"
#include "recording/series_sketch.hpp"

namespace retina {

/// Writes one probe's samples as they come. Of several trials it keeps each, and their mean under
/// the plain name.
class SeriesRecorder : public Recorder {
 public:
  struct Request {
    Region region;
    Schedule schedule;
    Series series;
    std::optional<std::filesystem::path> file;  ///< Left out, it is named after the observer.
  };

  SeriesRecorder(const Observer& observer, const RecordingContext& context, Request request);

  std::vector<Probe> probes() override;
  void begin_trial(int trial) override;
  void end_trial(bool whole) override;
  void finish() override;
  [[nodiscard]] std::filesystem::path path() const override;
  [[nodiscard]] const Series* series() const override { return &request_.series; }
  [[nodiscard]] std::filesystem::path figure_path() const override;
  [[nodiscard]] std::vector<Measure> measures() const override;
  [[nodiscard]] Image draw(Size size) const override { return sketch_->draw(size); }

 private:
  /// The figure and the measures follow each trial, and in the end their mean.
  void start_view(const std::string& name);
  void view(std::span<const double> rows);
  void receive(std::span<const double> values);

  const RecordingContext& context_;
  Request request_;
  std::vector<std::string> endings_;
  std::filesystem::path stem_;
  std::optional<SeriesWriter> writer_;
  std::optional<SeriesSketch> sketch_;
  std::optional<Tally> tally_;

  // The sum over whole trials, and that sum with the current trial added so far.
  std::unique_ptr<ScratchFile> sum_;
  std::unique_ptr<ScratchFile> next_sum_;
  int whole_trials_ = 0;
};

}  // namespace retina
