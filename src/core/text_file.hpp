#pragma once

#include <filesystem>

#include "core/error.hpp"

namespace retina {

/// A file's text, whatever its encoding. Throws InputError.
SourceText read_source(const std::filesystem::path& path);

}  // namespace retina
