#pragma once

#include <array>
#include <string>
#include <vector>

#include "figures/image.hpp"

// Where an analysis has no result, its note is drawn in place of the curves.
namespace retina {

struct LinearNonlinearFigure {
  std::string title;
  double dt_ms = 1;
  std::vector<double> filter;  ///< From lag 0, one value per step.
  std::vector<double> bin_centres;
  std::vector<double> mean_responses;
  std::string note;
  std::string response_label = "Response";
};

/// The filter beside the nonlinearity.
Image draw_linear_nonlinear(const LinearNonlinearFigure& figure, Size size = {1000, 460});

struct HarmonicsFigure {
  std::string title;
  double frequency_hz = 1;
  std::array<double, 3> amplitudes{};  ///< F0, F1 and F2.
  std::array<double, 3> phases{};      ///< In degrees, as in F1 cos(2 pi f t + phase).
  std::vector<double> cycle_phases;    ///< In degrees.
  std::vector<double> cycle_means;
  std::string note;
  std::string response_label = "Response";
};

/// The cycle average and its fit, beside bars for F0, F1 and F2.
Image draw_harmonics(const HarmonicsFigure& figure, Size size = {1000, 460});

}  // namespace retina
