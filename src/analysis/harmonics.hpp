#pragma once

#include <array>
#include <span>
#include <string>
#include <vector>

#include "core/clock.hpp"

namespace retina {

/// r(t) = F0 + F1 cos(2 pi f t + phase1) + F2 cos(4 pi f t + phase2), with t from the run's time 0.
struct Harmonics {
  std::array<double, 3> amplitudes{};  ///< F0 (the mean, with its sign), F1 and F2.
  std::array<double, 3> phases{};      ///< In degrees, from -180 to 180. That of F0 is 0.

  /// The cycle average: the mean phase (0 to 360 degrees) and response in each bin that has
  /// samples.
  std::vector<double> cycle_phases;
  std::vector<double> cycle_means;

  std::string note;  ///< Why there is no result; empty if there is one.
};

/// The most steps, up to `available`, that span whole cycles to the nearest step. May be 0.
Step whole_cycle_steps(Step available, double frequency_hz, double dt_ms);

/// Fits harmonics by least squares, in constant memory. Over whole cycles this gives
/// Fn = 2 |mean(r exp(-2 pi i n f t))|; where a cycle is not a whole number of steps, it also keeps
/// F0, F1 and F2 from leaking into each other.
class HarmonicFit {
 public:
  /// Throws InputError unless a cycle lasts more than 4 steps, as F2 needs.
  HarmonicFit(double frequency_hz, double dt_ms);

  /// Takes the values of consecutive steps. To pool trials, add each one's in turn.
  void add(Step first_step, std::span<const double> values);

  [[nodiscard]] Harmonics result() const;

 private:
  static constexpr int terms = 5;  ///< 1, then the cosine and sine of each harmonic.
  static constexpr int phase_bins = 72;

  struct Bin {
    double count = 0;
    double phase = 0;
    double value = 0;
  };

  double cycles_per_step_;
  double origin_ = 0;  ///< The first value. Sums run from it, so a large mean costs no digits.
  Step first_ = never;
  Step end_ = 0;
  std::array<std::array<double, terms + 1>, terms> equations_{};  ///< Normal equations [A | b].
  std::array<Bin, phase_bins> bins_{};
};

}  // namespace retina
