#pragma once

#include <string>
#include <vector>

#include "analysis/paired_record.hpp"

namespace retina {

/// All in steps. A window begins at start, start + interval, ... before stop, if it ends inside the
/// record. The nonlinearity is taken over start <= t < stop.
struct LinearNonlinearSettings {
  Step segment = 1;
  Step interval = 1;
  Step start = 0;
  Step stop = never;
  Step lags = never;  ///< How much of the filter to report, at most `segment`. Changes no value.
  int bins = 40;
  double power_floor = 0.05;  ///< A frequency with this share of the mean power counts half.
};

struct LinearNonlinear {
  /// g[t] = sum of filter[k] s[t - k], where s is the stimulus less its mean, over 255. Scaled so
  /// that g has the variance of s. Windows weight lag k by 1 - k/segment, so the segment should be
  /// several times as long as the filter.
  std::vector<double> filter;

  std::vector<double> bin_centres;     ///< Equal bins over the range of g, but for the empty ones.
  std::vector<double> mean_responses;  ///< The mean raw response in each.

  std::string note;  ///< Why there is no result; empty if there is one.
};

/// The analysis of Baccus and Meister (Neuron 36, 2002), pooled over trials. The filter is the
/// inverse transform of sum(conj(S) R) / sum(conj(S) S) over zero-padded windows, faded out at
/// frequencies that the stimulus lacks. Memory grows with the segment only.
LinearNonlinear analyse_linear_nonlinear(const PairedRecord& record,
                                         const LinearNonlinearSettings& settings);

}  // namespace retina
