#include "formats/npy_header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <sstream>

#include "core/error.hpp"
#include "core/text.hpp"

namespace retina {
namespace {

/// What stands after the key and before `end`, from the first of `start` on; empty if it is
/// missing.
std::string entry(const std::string& header, const char* key, const char* start, char end) {
  const std::size_t colon = header.find(':', header.find(key));
  const std::size_t first = header.find_first_of(start, colon);
  return first == std::string::npos
             ? ""
             : header.substr(first + 1, header.find(end, first + 1) - first - 1);
}

SampleLayout samples_of(const std::filesystem::path& path, const std::string& type) {
  const std::string kind = type.substr(std::min<std::size_t>(type.size(), 1));
  constexpr std::array known{"f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "b1"};
  if (std::ranges::count(known, kind) == 0)
    reject_array(path, "its type is '" + type + "'; save it as float64");
  SampleLayout samples;
  samples.type =
      kind[0] == 'i' ? SampleLayout::Type::signed_integer : SampleLayout::Type::unsigned_integer;
  if (kind[0] == 'f') samples.type = SampleLayout::Type::real;
  samples.bytes = kind[1] - '0';
  samples.big_endian = type[0] == '>';
  return samples;
}

}  // namespace

void reject_array(const std::filesystem::path& path, const std::string& cause) {
  throw InputError(fmt::format("cannot read the array '{}': {}", path.string(), cause));
}

NpyHeader read_npy_header(const std::filesystem::path& path) {
  if (std::error_code ignored; !is_regular_file(path, ignored))
    reject_array(path, "there is no such file");
  std::ifstream file(path, std::ios::binary);
  std::array<char, 12> start{};
  file.read(start.data(), start.size());
  if (!file || std::string_view(start.data(), 6) != "\x93NUMPY")
    reject_array(path, "it is not a .npy file");
  std::string header(
      static_cast<unsigned char>(start[8]) + 256 * static_cast<unsigned char>(start[9]), ' ');
  const std::int64_t header_start = start[6] == 1 ? 10 : 12;
  file.seekg(header_start).read(header.data(), std::ssize(header));

  NpyHeader array{.samples = samples_of(path, entry(header, "descr", "'[", '\''))};
  array.samples.offset = header_start + std::ssize(header);
  array.samples.first_index_fastest = entry(header, "fortran_order", ":", ',').ends_with("True");
  double bytes = array.samples.bytes;
  std::istringstream extents(entry(header, "shape", "(", ')'));
  for (std::string text;
       std::getline(extents, text, ',') && text.find_first_not_of(' ') != std::string::npos;) {
    const double extent = std::floor(parse_number(text).value_or(0));
    bytes *= extent;
    if (extent < 1) reject_array(path, "it is empty, or its header is damaged");
    if (bytes + static_cast<double>(array.samples.offset) > static_cast<double>(file_size(path)))
      reject_array(path, "it is cut short");
    array.shape.push_back(static_cast<std::int64_t>(extent));
  }
  return array;
}

ImageHeader npy_frames_header(const std::filesystem::path& path) {
  auto [shape, samples] = read_npy_header(path);
  const bool is_still = shape.size() == 2;
  if (is_still) shape.insert(shape.begin(), 1);
  if (shape.size() == 3) shape.push_back(1);
  if (shape.size() != 4 || (shape[3] != 1 && shape[3] != 3))
    reject_array(path, "frames are shaped (y, x), (t, y, x) or (t, y, x, 3)");
  samples.colours = static_cast<int>(shape[3]);
  return {ImageFormat::npy, shape[2], shape[1], shape[0], samples.bytes == 2 ? 65535.0 : 255.0,
          samples,          !is_still};
}

}  // namespace retina
