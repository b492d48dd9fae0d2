#pragma once

#include <deque>
#include <span>
#include <vector>

#include "core/clock.hpp"

namespace retina {

/// Sums response[n] stimulus[n - k spacing] for each tap k and pixel. A frame that is held for
/// several steps is added once, so the cost follows the frames and not the steps.
class TriggeredAverage {
 public:
  TriggeredAverage(std::size_t pixels, int taps, Step spacing);

  /// Whole frames, each of which lasts `stride` steps.
  void add_stimulus(Step first, Step stride, std::span<const double> frames);

  /// Consecutive steps, whose stimulus must have been added back to the last tap.
  void add_response(Step first, std::span<const double> values);

  /// After this, steps may start anew.
  void end_trial();

  [[nodiscard]] double steps() const { return steps_; }
  [[nodiscard]] double response_sum() const { return response_sum_; }

  /// By tap, then pixel. If `centred`, each pixel's mean is taken from the stimulus.
  [[nodiscard]] std::vector<double> sums(bool centred) const;

 private:
  struct HeldFrame {
    Step first;
    std::vector<double> pixels;
    std::vector<double> weights;  ///< By tap: the sum of the responses that it reaches.
    double steps = 0;             ///< How often it is at tap 0.
  };

  void retire(std::size_t count);

  std::size_t pixels_;
  Step spacing_;
  std::deque<HeldFrame> frames_;
  std::vector<std::size_t> frame_at_tap_;
  std::vector<double> sums_;
  std::vector<double> stimulus_sum_;
  double steps_ = 0;
  double response_sum_ = 0;
};

}  // namespace retina
