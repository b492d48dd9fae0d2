#include "stimuli/sine_bars.hpp"

#include <cmath>
#include <numbers>

namespace retina {

int SineBars::colours() const {
  const auto is_grey = [](const Rgb& colour) {
    return colour[0] == colour[1] && colour[1] == colour[2];
  };
  return is_grey(shape_.amplitude) && is_grey(shape_.phase) ? 1 : 3;
}

double SineBars::bytes() const {
  return 2.0 * sizeof(double) * colours() * static_cast<double>(grid_.cells());
}

void SineBars::paint() {
  Picture cosine(grid_.width, grid_.height, colours());
  Picture sine(grid_.width, grid_.height, colours());
  const double wave_number = 2 * std::numbers::pi / shape_.period;
  const double along_x = wave_number * std::cos(shape_.orientation);
  const double along_y = wave_number * std::sin(shape_.orientation);
  for (int colour = 0; colour < cosine.colours; ++colour) {
    const double amplitude = shape_.amplitude[colour];
    for (int y = 0; y < grid_.height; ++y) {
      for (int x = 0; x < grid_.width; ++x) {
        if (shape_.covers && !shape_.covers(x, y)) continue;
        const double phase = (x - shape_.origin_x) * along_x + (y - shape_.origin_y) * along_y +
                             shape_.phase[colour];
        cosine.at(x, y, colour) = amplitude * std::cos(phase);
        sine.at(x, y, colour) = amplitude * std::sin(phase);
      }
    }
  }
  cosine_ = std::move(cosine);
  sine_ = std::move(sine);
}

void SineBars::add_to(Frame& frame, std::int64_t key, double scale, double shift) {
  if (cosine_.pixels() == 0) paint();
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
