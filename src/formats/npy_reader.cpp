#include "formats/npy_reader.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <fstream>
#include <sstream>

#include "core/error.hpp"
#include "core/limits.hpp"
#include "core/text.hpp"
#include "formats/image_decoding.hpp"

namespace retina {
namespace {

[[noreturn]] void reject(const std::filesystem::path& path, const std::string& cause) {
  throw InputError(fmt::format("cannot read the array '{}': {}", path.string(), cause));
}

/// What stands after the key and before `end`, from the first of `start` on; empty if it is
/// missing.
std::string entry(const std::string& header, const char* key, const char* start, char end) {
  const std::size_t colon = header.find(':', header.find(key));
  const std::size_t first = header.find_first_of(start, colon);
  return first == std::string::npos
             ? ""
             : header.substr(first + 1, header.find(end, first + 1) - first - 1);
}

std::vector<double> last_index_fastest(const std::vector<double>& values,
                                       const std::vector<int>& shape) {
  std::vector<double> turned(values.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    std::size_t place = 0;
    std::size_t rest = i;
    for (const int extent : shape) {
      place = place * extent + rest % extent;
      rest /= extent;
    }
    turned[place] = values[i];
  }
  return turned;
}

SampleLayout samples_of(const std::filesystem::path& path, const std::string& type) {
  const std::string kind = type.substr(std::min<std::size_t>(type.size(), 1));
  constexpr std::array known{"f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8", "b1"};
  if (std::ranges::count(known, kind) == 0)
    reject(path, "its type is '" + type + "'; save it as float64");
  SampleLayout samples;
  samples.type =
      kind[0] == 'i' ? SampleLayout::Type::signed_integer : SampleLayout::Type::unsigned_integer;
  if (kind[0] == 'f') samples.type = SampleLayout::Type::real;
  samples.bytes = kind[1] - '0';
  samples.big_endian = type[0] == '>';
  return samples;
}

}  // namespace

NumberArray read_npy(const std::filesystem::path& path) {
  if (std::error_code ignored; !is_regular_file(path, ignored))
    reject(path, "there is no such file");
  std::ifstream file(path, std::ios::binary);
  std::array<char, 12> start{};
  file.read(start.data(), start.size());
  if (!file || std::string_view(start.data(), 6) != "\x93NUMPY")
    reject(path, "it is not a .npy file");
  std::string header(
      static_cast<unsigned char>(start[8]) + 256 * static_cast<unsigned char>(start[9]), ' ');
  const std::int64_t header_start = start[6] == 1 ? 10 : 12;
  file.seekg(header_start).read(header.data(), std::ssize(header));

  NumberArray array;
  double count = 1;
  std::istringstream extents(entry(header, "shape", "(", ')'));
  for (std::string text;
       std::getline(extents, text, ',') && text.find_first_not_of(' ') != std::string::npos;) {
    const double extent = std::floor(parse_number(text).value_or(0));
    count *= extent;
    if (extent < 1) reject(path, "it is empty, or its header is damaged");
    if (count > limits::frame_pixels)
      reject(path, fmt::format("it has more values than the limit of {}", limits::frame_pixels));
    array.shape.push_back(static_cast<int>(extent));
  }
  ImageHeader row{.width = static_cast<std::int64_t>(count),
                  .height = 1,
                  .samples = samples_of(path, entry(header, "descr", "'[", '\''))};
  row.samples.offset = header_start + std::ssize(header);
  if (static_cast<std::int64_t>(file_size(path)) <
      row.samples.offset + row.width * row.samples.bytes)
    reject(path, "it is cut short");
  array.values = read_raw_image(path, row, 0).values;
  if (!std::ranges::all_of(array.values, [](double value) { return std::isfinite(value); }))
    reject(path, "it holds NaN or infinity");
  if (entry(header, "fortran_order", ":", ',').ends_with("True"))
    array.values = last_index_fastest(array.values, array.shape);
  array.rounding =
      row.samples.type == SampleLayout::Type::real && row.samples.bytes == 4 ? 0x1p-24 : 0x1p-53;
  return array;
}

}  // namespace retina
