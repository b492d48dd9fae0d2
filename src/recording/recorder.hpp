#pragma once

#include <filesystem>
#include <memory>
#include <optional>
#include <vector>

#include "core/limits.hpp"
#include "engine/probe.hpp"
#include "figures/image.hpp"
#include "modules/layer_grids.hpp"
#include "recording/measures.hpp"
#include "recording/series_writer.hpp"
#include "stimuli/stimulus.hpp"

namespace retina {

constexpr const char* figure_ending = ".png";

/// What all the recorders of a run share.
struct RecordingContext {
  const Model& model;
  const Stimulus& stimulus;
  const LayerGrids& grids;
  Clock clock;
  Step steps;
  int trials;
  FileFormat format;  ///< Of multimeters.
  std::uint64_t seed;
  std::size_t buffer_bytes;  ///< For each recorder.
  bool draws;                ///< Whether any figure may be asked for.
  bool measures;             ///< Likewise, any measure.
  ResultsFolder& folder;
  Diagnostics& diagnostics;

  [[nodiscard]] const Grid& grid_of(const Observer& observer) const {
    return grids.of(observer.input);
  }

  /// Where a trial's own copy of `path` goes. COREM's format keeps the last trial only.
  [[nodiscard]] std::optional<std::filesystem::path> path_in_trial(
      const std::filesystem::path& path, int trial) const {
    if (keeps_every_trial()) return trial_path(path, trial);
    return trial + 1 == trials ? std::optional(path) : std::nullopt;
  }
  /// Whether the run lasts as long as a stream, whose end is not known.
  [[nodiscard]] bool is_open_ended() const { return steps == limits::steps; }
  [[nodiscard]] bool keeps_every_trial() const { return trials > 1 && format != FileFormat::corem; }
};

/// Turns what a multimeter or output reads into files. Making one touches nothing on disk.
class Recorder {
 public:
  explicit Recorder(Observer observer) : observer_(std::move(observer)) {}
  Recorder(const Recorder&) = delete;
  Recorder& operator=(const Recorder&) = delete;
  virtual ~Recorder() = default;

  virtual std::vector<Probe> probes() = 0;
  virtual void begin_trial(int trial) = 0;

  /// Saves the trial. It is not `whole` if the run stopped within it.
  virtual void end_trial(bool whole) = 0;

  /// Saves what depends on all the whole trials.
  virtual void finish() {}

  /// Its file, or what the names of its files start with.
  [[nodiscard]] virtual std::filesystem::path path() const = 0;

  /// How its rows are laid out, if it records rows.
  [[nodiscard]] virtual const Series* series() const { return nullptr; }

  /// After finish(): what a sweep lists of it.
  [[nodiscard]] virtual std::vector<Measure> measures() const { return {}; }

  /// Where its figure belongs; empty if it has none.
  [[nodiscard]] virtual std::filesystem::path figure_path() const { return {}; }

  /// Its figure, as things stand.
  [[nodiscard]] virtual Image draw(Size /*size*/) const { return {}; }

  [[nodiscard]] const Observer& observer() const { return observer_; }
  [[nodiscard]] bool is_shown() const { return observer_.parameters.number_or("Show", 0) != 0; }

 private:
  Observer observer_;
};

/// `make` throws InputError if the request does not fit the frame or the run.
using RecorderType = Type<std::unique_ptr<Recorder>(const Observer&, const RecordingContext&)>;

template <class Kind>
std::unique_ptr<Recorder> make_recorder(const Observer& observer, const RecordingContext& context) {
  return std::make_unique<Kind>(observer, context);
}

const std::vector<RecorderType>& multimeter_types();
const std::vector<RecorderType>& output_types();

/// Records a whole layer after every step, as ID.npy.
std::unique_ptr<Recorder> record_layer(const std::string& id, const RecordingContext& context);

}  // namespace retina
