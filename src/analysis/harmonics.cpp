#include "analysis/harmonics.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "core/error.hpp"

namespace retina {

Step whole_cycle_steps(Step available, double frequency_hz, double dt_ms) {
  const double cycles_per_step = frequency_hz * dt_ms / 1000;
  const Step cycles = whole_part(static_cast<double>(available) * cycles_per_step);
  if (cycles < 1) return 0;
  return std::min<Step>(available, std::llround(static_cast<double>(cycles) / cycles_per_step));
}

HarmonicFit::HarmonicFit(double frequency_hz, double dt_ms)
    : cycles_per_step_(frequency_hz * dt_ms / 1000) {
  const bool measurable = cycles_per_step_ > 0 && cycles_per_step_ < 0.25;
  if (!measurable) {
    throw InputError(fmt::format(
        "with steps of {:g} ms, harmonics need a frequency above 0 and below {:g} Hz, not {:g}",
        dt_ms, 250 / dt_ms, frequency_hz));
  }
}

void HarmonicFit::add(Step first_step, std::span<const double> values) {
  if (values.empty()) return;
  if (first_ == never) origin_ = values.front();
  first_ = std::min(first_, first_step);
  end_ = std::max<Step>(end_, first_step + std::ssize(values));

  Step step = first_step;
  for (const double value : values) {
    const double cycles = static_cast<double>(step++) * cycles_per_step_;
    // The nudge keeps a phase that lies on a bin's edge in the same bin in every cycle.
    const Step bins_passed = whole_part(cycles * phase_bins);
    const Step whole_cycles = bins_passed / phase_bins;
    const double phase = cycles - static_cast<double>(whole_cycles);
    const double c = std::cos(2 * std::numbers::pi * phase);
    const double s = std::sin(2 * std::numbers::pi * phase);
    const std::array<double, terms + 1> row{1, c, s, c * c - s * s, 2 * c * s, value - origin_};
    for (int i = 0; i < terms; ++i) {
      for (int j = 0; j <= terms; ++j) equations_[i][j] += row[i] * row[j];
    }
    Bin& bin = bins_[bins_passed % phase_bins];
    ++bin.count;
    bin.phase += phase;
    bin.value += row[terms];
  }
}

Harmonics HarmonicFit::result() const {
  if (end_ - first_ < whole_part(1 / cycles_per_step_)) {
    return {.note = "the record is shorter than one cycle"};
  }
  if (!std::isfinite(equations_[0][terms])) {
    return {.note = "the record holds values that are not finite"};
  }

  // Gauss-Jordan elimination. A is positive definite, so it needs no pivoting.
  auto rows = equations_;
  for (int i = 0; i < terms; ++i) {
    const double pivot = rows[i][i];
    if (pivot < 1e-6 * equations_[0][0]) {
      return {.note = "the record samples too few phases of the cycle"};
    }
    for (double& entry : rows[i]) entry /= pivot;
    for (int other = 0; other < terms; ++other) {
      const double factor = other == i ? 0 : rows[other][i];
      for (int j = 0; j <= terms; ++j) rows[other][j] -= factor * rows[i][j];
    }
  }

  Harmonics harmonics;
  harmonics.amplitudes[0] = origin_ + rows[0][terms];
  for (std::size_t n = 1; n <= 2; ++n) {
    const double cosine = rows[2 * n - 1][terms];
    const double sine = rows[2 * n][terms];
    harmonics.amplitudes[n] = std::hypot(cosine, sine);
    if (harmonics.amplitudes[n] > 0) {
      harmonics.phases[n] = std::atan2(-sine, cosine) * 180 / std::numbers::pi;
    }
  }
  for (const Bin& bin : bins_) {
    if (bin.count == 0) continue;
    harmonics.cycle_phases.push_back(std::max(360 * bin.phase / bin.count, 0.0));
    harmonics.cycle_means.push_back(origin_ + bin.value / bin.count);
  }
  return harmonics;
}

}  // namespace retina
