#include "stimuli/frame_size.hpp"

#include "core/limits.hpp"

namespace retina {
namespace {

double extent(const Parameters& parameters, const char* name, const char* corem_name) {
  if (parameters.given(corem_name))
    return parameters.number_or(name, parameters.number(corem_name));
  parameters.require(name, "give the frame's 'width' and 'height' in pixels");
  return parameters.number(name);
}

}  // namespace

Parameter side_parameter(const char* name, const char* meaning, bool required) {
  return {.name = name,
          .meaning = meaning,
          .unit = "pixels",
          .kind = Kind::integer,
          .range = {1, limits::frame_side},
          .required = required};
}

std::vector<Parameter> size_parameters() {
  return {side_parameter("width", "of the frame"), side_parameter("height", "of the frame"),
          side_parameter("sizeX", "COREM's name for the height"),
          side_parameter("sizeY", "COREM's name for the width")};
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

}  // namespace retina
