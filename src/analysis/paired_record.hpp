#pragma once

#include <functional>
#include <span>

#include "core/clock.hpp"

namespace retina {

/// A stimulus and the response to it, in every trial, readable any number of times.
struct PairedRecord {
  int trials = 1;
  Step steps = 0;  ///< The length of each trial, from step 0.

  /// Fills two equally long spans from step `first` on. Never asked for steps outside the record.
  std::function<void(int trial, Step first, std::span<double> stimulus, std::span<double> response)>
      read;
};

}  // namespace retina
