#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "core/error.hpp"

namespace retina {

/// The files of a folder that are frames, in the order of play. Throws InputError if there is none.
std::vector<std::string> list_images(const std::filesystem::path& folder, Diagnostics& diagnostics);

bool is_array_file(const std::filesystem::path& path);

}  // namespace retina
