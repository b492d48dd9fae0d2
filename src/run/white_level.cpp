#include "run/white_level.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace retina {

bool doubt_white(const Model& model, const Stimulus& stimulus, Diagnostics& diagnostics) {
  const Picture* const picture = stimulus.stored_picture();
  if (picture == nullptr || picture->has_bytes() || model.input.parameters.given("white"))
    return false;
  if (model.colour_model() != ColourModel::srgb &&
      std::ranges::count(model.modules, "ConeMosaic", &Module::type) == 0)
    return false;
  const double peak = std::ranges::max(std::span(picture->samples(), picture->size()));
  const double white = stimulus.white();
  // Floats from 0 to 1, or bytes kept in 16 bits, reach about white/255.
  if (peak <= 0 || (peak > white / 200 && peak < 2 * white)) return false;
  diagnostics.warn(model.input.where,
                   fmt::format("this frame's brightest value is {:g}, and white counts as {:g}; "
                               "set 'Input.white' to the value of full brightness",
                               peak, white));
  return true;
}

}  // namespace retina
