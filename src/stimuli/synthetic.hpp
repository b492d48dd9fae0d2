#pragma once

#include <array>
#include <functional>
#include <vector>

#include "stimuli/stimulus.hpp"

// What the computed stimuli share: their size, their colour, and sine gratings.
namespace retina {

using Rgb = std::array<double, 3>;

std::vector<Parameter> size_parameters();
void check_size(const Parameters& parameters, Diagnostics& diagnostics);
Grid synthetic_grid(const StimulusSetup& setup);

/// Lum, Contr, orientation and the colour weights.
std::vector<Parameter> sine_parameters();

/// The colour weights times Lum.
Rgb mean_colour(const Parameters& parameters);

/// A sine grating about its mean, at any shift of phase.
class SineGrating {
 public:
  struct Shape {
    double period;  ///< In pixels.
    int origin_x;
    int origin_y;
    Rgb phase;  ///< In radians, at the origin.
    std::function<bool(int x, int y)> covers;
  };

  SineGrating(const Parameters& parameters, const Grid& grid, const Shape& shape);

  /// Adds scale cos(phase + shift) to `frame`, using `key` and `key + 1`.
  void add_to(Frame& frame, std::int64_t key, double scale, double shift) const;

 private:
  Picture cosine_;
  Picture sine_;
};

}  // namespace retina
