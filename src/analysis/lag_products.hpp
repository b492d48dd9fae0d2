#pragma once

#include <vector>

#include "analysis/paired_record.hpp"

namespace retina {

/// Evenly spaced stretches of a trial, which may overlap.
struct Windows {
  Step first = 0;
  Step length = 1;
  Step interval = 1;
  Step count = 1;

  /// The number of steps from the start of one window to the end of the nth.
  [[nodiscard]] Step span(Step n) const { return (n - 1) * interval + length; }
};

/// Brings a signal to zero mean and a size near 1.
struct Normaliser {
  double mean = 0;
  double gain = 1;

  double operator()(double value) const { return (value - mean) * gain; }
};

/// Sums over all trials, windows and pairs of steps inside a window, for lags 0 <= k < length.
/// Their transforms are the summed spectra conj(S) S and conj(S) R of the zero-padded windows.
struct LagProducts {
  std::vector<double> stimulus;         ///< s[t] s[t + k]
  std::vector<double> response_after;   ///< s[t] r[t + k]
  std::vector<double> response_before;  ///< r[t] s[t + k]
};

/// The cost follows the length of the record, and not the number of windows.
LagProducts sum_lag_products(const PairedRecord& record, const Windows& windows,
                             Normaliser stimulus, Normaliser response);

}  // namespace retina
