#include "stimuli/synthetic.hpp"

#include <cmath>
#include <numbers>

#include "core/limits.hpp"
#include "core/memory.hpp"

namespace retina {
namespace {

double extent(const Parameters& parameters, const char* name, const char* corem_name) {
  if (parameters.given(corem_name))
    return parameters.number_or(name, parameters.number(corem_name));
  parameters.require(name, "give the frame's 'width' and 'height' in pixels");
  return parameters.number(name);
}

}  // namespace

std::vector<Parameter> size_parameters() {
  const auto side = [](const char* name, const char* meaning) {
    return Parameter{.name = name,
                     .meaning = meaning,
                     .unit = "pixels",
                     .kind = Kind::integer,
                     .range = {1, limits::frame_side}};
  };
  return {side("width", "of the frame"), side("height", "of the frame"),
          side("sizeX", "COREM's name for the height"),
          side("sizeY", "COREM's name for the width")};
}

void check_size(const Parameters& parameters, Diagnostics& diagnostics) {
  if (parameters.given("width")) parameters.warn_unused({"sizeY"}, "beside 'width'", diagnostics);
  if (parameters.given("height")) parameters.warn_unused({"sizeX"}, "beside 'height'", diagnostics);
  const double width = extent(parameters, "width", "sizeY");
  check_frame_size(width, extent(parameters, "height", "sizeX"), "the frame");
}

Grid synthetic_grid(const StimulusSetup& setup) {
  return setup.grid(static_cast<int>(extent(setup.parameters(), "width", "sizeY")),
                    static_cast<int>(extent(setup.parameters(), "height", "sizeX")));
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

SineGrating::SineGrating(const Parameters& parameters, const Grid& grid, const Shape& shape) {
  const Rgb mean = mean_colour(parameters);
  const auto is_grey = [](const Rgb& colour) {
    return colour[0] == colour[1] && colour[1] == colour[2];
  };
  const int colours = is_grey(mean) && is_grey(shape.phase) ? 1 : 3;
  check_memory_need(2.0 * sizeof(double) * colours * static_cast<double>(grid.cells()));
  cosine_ = Picture(grid.width, grid.height, colours);
  sine_ = Picture(grid.width, grid.height, colours);
  const double wave_number = 2 * std::numbers::pi / shape.period;
  const double along_x = wave_number * std::cos(parameters.number("orientation"));
  const double along_y = wave_number * std::sin(parameters.number("orientation"));
  for (int colour = 0; colour < colours; ++colour) {
    const double amplitude = mean[colour] * parameters.number("Contr");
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

void SineGrating::add_to(Frame& frame, std::int64_t key, double scale, double shift) const {
  if (shift == 0) return frame.add(cosine_, key, scale);
  frame.add(cosine_, key, scale * std::cos(shift));
  frame.add(sine_, key + 1, -scale * std::sin(shift));
}

}  // namespace retina
