#pragma once

#include <array>
#include <functional>
#include <vector>

#include "stimuli/stimulus.hpp"

namespace retina {

using Rgb = std::array<double, 3>;

/// A sine grating about its mean, at any shift of phase.
class SineBars {
 public:
  struct Shape {
    double period;       ///< In pixels.
    double orientation;  ///< Of the direction across the bars, in radians from x towards y.
    Rgb amplitude;
    int origin_x;
    int origin_y;
    Rgb phase;  ///< In radians, at the origin.
    std::function<bool(int x, int y)> covers;
  };

  SineBars(const Grid& grid, Shape shape) : grid_(grid), shape_(std::move(shape)) {}

  [[nodiscard]] double bytes() const;

  /// Adds scale cos(phase + shift) to `frame`, using `key` and `key + 1`.
  void add_to(Frame& frame, std::int64_t key, double scale, double shift);

 private:
  [[nodiscard]] int colours() const;
  void paint();

  Grid grid_;
  Shape shape_;
  Picture cosine_;
  Picture sine_;
};

/// What COREM's gratings take: Lum, Contr, orientation and the colour weights.
std::vector<Parameter> sine_parameters();

/// The colour weights times Lum.
Rgb mean_colour(const Parameters& parameters);

/// That times Contr.
Rgb colour_amplitude(const Parameters& parameters);

}  // namespace retina
