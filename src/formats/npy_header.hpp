#pragma once

#include <filesystem>
#include <vector>

#include "formats/image_header.hpp"

namespace retina {

struct NpyHeader {
  std::vector<std::int64_t> shape;
  SampleLayout samples;
};

/// Throws InputError unless the file holds all of an array of real or whole numbers, and is not
/// empty.
NpyHeader read_npy_header(const std::filesystem::path& path);

/// As frames shaped (y, x), (t, y, x) or (t, y, x, 3). Throws InputError.
ImageHeader npy_frames_header(const std::filesystem::path& path);

[[noreturn]] void reject_array(const std::filesystem::path& path, const std::string& cause);

}  // namespace retina
