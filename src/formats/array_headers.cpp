#include "formats/array_headers.hpp"

#include <fmt/core.h>

#include <bit>

namespace retina {

static_assert(std::endian::native == std::endian::little,
              "results are written as they are in memory");

std::string npy_header(std::int64_t rows, const std::vector<int>& row_shape,
                       std::string_view type) {
  constexpr std::size_t size = 128;
  std::string shape = fmt::format("{}{}", rows, row_shape.empty() ? "," : "");
  for (const int extent : row_shape) shape += fmt::format(", {}", extent);
  std::string header{'\x93', 'N', 'U', 'M', 'P', 'Y', 1, 0, size - 10, 0};
  header += fmt::format("{{'descr': '{}', 'fortran_order': False, 'shape': ({}), }}", type, shape);
  header.resize(size - 1, ' ');
  return header + '\n';
}

std::string inr_header(int width, int height, std::int64_t frames, double voxel_x, double voxel_y) {
  constexpr std::size_t size = 256;
  const std::string end = "\n##}\n";
  std::string header = fmt::format(
      "#INRIMAGE-4#{{\nXDIM={}\nYDIM={}\nZDIM={}\nVDIM=1\nVX={}\nVY={}\nVZ=1\n"
      "TYPE=double\nPIXSIZE=64 bits\nSCALE=2**0\nCPU=pc\n",
      width, height, frames, voxel_x, voxel_y);
  header.resize(size - end.size(), ' ');
  return header + end;
}

}  // namespace retina
