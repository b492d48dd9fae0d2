#pragma once

#include <algorithm>
#include <filesystem>
#include <string>
#include <vector>

#include "core/text.hpp"

namespace retina {

/// In any letter case. `extensions` are in lower case, with their dots.
inline bool has_extension(const std::filesystem::path& path,
                          const std::vector<std::string>& extensions) {
  return std::ranges::count(extensions, lower_case(path.extension().string())) > 0;
}

}  // namespace retina
