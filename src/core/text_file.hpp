#pragma once

#include <filesystem>

#include "core/error.hpp"

namespace retina {

/// A file's text, whatever its encoding. Throws InputError.
SourceText read_source(const std::filesystem::path& path);

/// The place of a fault in an option of the command line.
inline Location option_place(std::string option) {
  return {.source = std::make_shared<SourceText>(SourceText{std::move(option)})};
}

}  // namespace retina
