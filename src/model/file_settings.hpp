#pragma once

#include "model/parameters.hpp"

namespace retina {

/// Whether a parameter of an input or a module names something to read.
inline bool names_file(const Setting& setting) {
  return setting.name == "path" || setting.name.ends_with("file");
}

}  // namespace retina
