#pragma once

#include <fmt/core.h>

#include "core/limits.hpp"
#include "model/parameters.hpp"

namespace retina {

inline void check_blur_width(double pixels, const Parameters& parameters) {
  if (pixels > limits::blur_pixels) {
    throw InputError(fmt::format("this blur reaches a sigma of {:.6g} pixels; the limit is {}",
                                 pixels, limits::blur_pixels),
                     parameters.where("sigma"));
  }
}

}  // namespace retina
