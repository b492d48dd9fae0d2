#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "figures/cell_time_bins.hpp"
#include "figures/plot.hpp"

namespace retina {

/// A raster above the population's rate, in bounded memory. Up to 30,000 spikes are drawn one by
/// one, and more as a map of the rate.
class SpikeRaster {
 public:
  /// `gaps` of the numbers below `cells` have no cell, and do not count in the population's rate.
  explicit SpikeRaster(std::size_t cells, std::size_t gaps = 0) : bins_(cells), gaps_(gaps) {}

  /// Spikes may come in any order. Times start at 0.
  void add(std::size_t cell, double time_ms);

  /// Spikes per second and cell, as a staircase over the `duration_ms` that were simulated. The
  /// bins are wide enough to hold several spikes on average.
  [[nodiscard]] Curve population_rate(double duration_ms) const;

  /// At least 440 pixels high.
  [[nodiscard]] Image draw(const std::string& title, double duration_ms, Size size = {}) const;

 private:
  struct Spike {
    std::size_t cell;
    double time_ms;
  };

  /// The bins, extended to the end of the run.
  [[nodiscard]] CellTimeBins bins_until(double duration_ms) const;

  CellTimeBins bins_;
  std::size_t gaps_;
  std::vector<Spike> first_spikes_;
  std::uint64_t count_ = 0;
};

}  // namespace retina
