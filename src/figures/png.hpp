#pragma once

#include <string>

#include "figures/image.hpp"

namespace retina {

/// The bytes of a PNG file, compressed for speed rather than size.
std::string encode_png(const Image& image);

}  // namespace retina
