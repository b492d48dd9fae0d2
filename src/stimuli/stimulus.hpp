#pragma once

#include <array>
#include <atomic>
#include <cstdint>
#include <memory>
#include <vector>

#include "core/frame.hpp"
#include "core/grid.hpp"
#include "model/model.hpp"

namespace retina {

class Stimulus {
 public:
  explicit Stimulus(const Grid& grid) : grid_(grid) {}
  virtual ~Stimulus() = default;

  [[nodiscard]] const Grid& grid() const { return grid_; }

  /// How many steps it lasts at most: `never` if it is endless, and limits::steps for a stream.
  [[nodiscard]] virtual Step steps() const { return never; }

  /// Asked before each step's frames. If it is false, steps() has become exact.
  virtual bool has_step(Step /*step*/) { return true; }

  /// Its frames change only at multiples of so many steps.
  [[nodiscard]] virtual Step hold_steps() const { return 1; }

  /// The stored value of full brightness.
  [[nodiscard]] virtual double white() const { return 255; }

  /// The latest frame, if frames are read or handed in rather than computed.
  [[nodiscard]] virtual const Picture* stored_picture() const { return nullptr; }

  /// In Hz, if it repeats in time; otherwise 0.
  [[nodiscard]] virtual double frequency() const { return 0; }

  /// True if its values are contrast around zero, rather than light.
  [[nodiscard]] virtual bool is_contrast() const { return false; }

  /// The least memory that its computed pictures take. Paint none before the first frame is asked
  /// for, so that a run which cannot fit is refused at once.
  [[nodiscard]] virtual double bytes() const { return 0; }

  /// What drives the built-in sources.
  virtual Frame frame(int trial, Step step) = 0;

  /// What multimeters and windows see as 'Input'.
  virtual Frame shown_frame(int trial, Step step) { return frame(trial, step); }

 private:
  Grid grid_;
};

struct StimulusSetup {
  const Model& model;
  std::uint64_t seed;
  Diagnostics& diagnostics;
  const std::atomic<bool>* stop = nullptr;  ///< Once it is set, a wait for frames ends them.

  [[nodiscard]] const Parameters& parameters() const { return model.input.parameters; }
  [[nodiscard]] Grid grid(int width, int height) const {
    return {width, height, model.settings.number("PixelsPerDegree")};
  }
};

using StimulusType = Type<std::unique_ptr<Stimulus>(const StimulusSetup&)>;

const std::vector<StimulusType>& stimulus_types();

/// Throws InputError if the stimulus's files are at fault.
std::unique_ptr<Stimulus> open_stimulus(const StimulusSetup& setup);

/// The `make` of a stimulus that is constructed from its setup.
template <class Kind>
std::unique_ptr<Stimulus> make_stimulus(const StimulusSetup& setup) {
  return std::make_unique<Kind>(setup);
}

}  // namespace retina
