#pragma once

#include <cstdint>
#include <span>
#include <string>
#include <vector>

// Headers of files of little-endian doubles. Their size does not depend on the number of rows or
// frames, so that they can be corrected in place when a run ends.
namespace retina {

inline std::string_view bytes_of(std::span<const double> values) {
  return {reinterpret_cast<const char*>(values.data()), values.size_bytes()};
}

std::string npy_header(std::int64_t rows, const std::vector<int>& row_shape,
                       std::string_view type = "<f8");

std::string inr_header(int width, int height, std::int64_t frames, double voxel_x, double voxel_y);

}  // namespace retina
