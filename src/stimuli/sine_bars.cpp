#include "stimuli/sine_bars.hpp"

#include <cmath>
#include <numbers>

#include "core/memory.hpp"

namespace retina {

SineBars::SineBars(const Grid& grid, const Shape& shape) {
  const auto is_grey = [](const Rgb& colour) {
    return colour[0] == colour[1] && colour[1] == colour[2];
  };
  const int colours = is_grey(shape.amplitude) && is_grey(shape.phase) ? 1 : 3;
  check_memory_need(2.0 * sizeof(double) * colours * static_cast<double>(grid.cells()));
  cosine_ = Picture(grid.width, grid.height, colours);
  sine_ = Picture(grid.width, grid.height, colours);
  const double wave_number = 2 * std::numbers::pi / shape.period;
  const double along_x = wave_number * std::cos(shape.orientation);
  const double along_y = wave_number * std::sin(shape.orientation);
  for (int colour = 0; colour < colours; ++colour) {
    const double amplitude = shape.amplitude[colour];
    for (int y = 0; y < grid.height; ++y) {
      for (int x = 0; x < grid.width; ++x) {
        if (shape.covers && !shape.covers(x, y)) continue;
        const double phase =
            (x - shape.origin_x) * along_x + (y - shape.origin_y) * along_y + shape.phase[colour];
        cosine_.at(x, y, colour) = amplitude * std::cos(phase);
        sine_.at(x, y, colour) = amplitude * std::sin(phase);
      }
    }
  }
}

void SineBars::add_to(Frame& frame, std::int64_t key, double scale, double shift) const {
  if (shift == 0) return frame.add(cosine_, key, scale);
  frame.add(cosine_, key, scale * std::cos(shift));
  frame.add(sine_, key + 1, -scale * std::sin(shift));
}

std::vector<Parameter> sine_parameters() {
  return {{.name = "Lum", .meaning = "mean value", .required = true},
          {.name = "Contr", .meaning = "contrast", .required = true},
          {.name = "orientation",
           .meaning = "of the direction across the bars, from x towards y",
           .unit = "radians",
           .fallback = "0"},
          {.name = "red_weight", .meaning = "w for red", .fallback = "1"},
          {.name = "green_weight", .meaning = "w for green", .fallback = "1"},
          {.name = "blue_weight", .meaning = "w for blue", .fallback = "1"}};
}

Rgb mean_colour(const Parameters& parameters) {
  const double luminance = parameters.number("Lum");
  return {parameters.number("red_weight") * luminance,
          parameters.number("green_weight") * luminance,
          parameters.number("blue_weight") * luminance};
}

Rgb colour_amplitude(const Parameters& parameters) {
  Rgb amplitude = mean_colour(parameters);
  for (double& colour : amplitude) colour *= parameters.number("Contr");
  return amplitude;
}

}  // namespace retina
