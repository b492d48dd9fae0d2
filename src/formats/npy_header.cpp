#include "formats/npy_header.hpp"

#include <algorithm>
#include <cmath>
#include <sstream>

#include "core/limits.hpp"
#include "core/text.hpp"
#include "formats/image_formats.hpp"

namespace retina {
namespace {

/// The rest of a Python dictionary, from a key's value on.
std::string value_of(const BinaryInput& file, const std::string& dictionary, const char* key) {
  const std::size_t colon = dictionary.find(':', dictionary.find(key));
  const std::size_t first = dictionary.find_first_not_of(": ", colon);
  if (first == std::string::npos) reject_header(file);
  return dictionary.substr(first);
}

SampleType type_of(const BinaryInput& file, const std::string& value) {
  if (value[0] == '[') file.reject("it holds records; save one field, as float64");
  const std::string code = value.substr(1, value.find(value[0], 1) - 1);
  if (code.size() == 3 && code.find_first_of("<>|=") == 0 && code.find_first_of("fiub") == 1) {
    SampleType type{.bytes = code[2] - '0', .big_endian = code[0] == '>'};
    if (code[1] == 'i') type.kind = SampleType::Kind::signed_integer;
    if (code[1] == 'f') type.kind = SampleType::Kind::real;
    if (type.is_known()) return type;
  }
  file.reject("its type is '" + code.substr(0, 20) + "'; save it as float64");
}

}  // namespace

NpyHeader read_npy_header(const BinaryInput& file) {
  if (file.up_to(0, 6) != "\x93NUMPY") file.reject("it is not a .npy file");
  const int length_bytes = file.little_endian(6, 1) == 1 ? 2 : 4;
  const std::int64_t length = file.little_endian(8, length_bytes);
  const std::string dictionary =
      file.up_to(8 + length_bytes, std::min(length, limits::header_bytes));
  const std::string order = value_of(file, dictionary, "fortran_order");
  const std::string shape = value_of(file, dictionary, "shape");
  NpyHeader array{.type = type_of(file, value_of(file, dictionary, "descr")),
                  .offset = 8 + length_bytes + length,
                  .first_index_fastest = order.starts_with("True")};
  if (shape[0] != '(' || (!array.first_index_fastest && !order.starts_with("False")))
    reject_header(file);
  std::string extents = shape.substr(1, shape.find(')') - 1);
  std::erase(extents, 'L');  // Python 2's mark of a long integer.
  extents.erase(extents.find_last_not_of(' ') + 1);
  std::istringstream list(extents);
  double bytes = array.type.bytes;
  for (std::string text; std::getline(list, text, ',');) {
    const double extent = parse_number(text).value_or(0);
    if (extent < 1 || extent != std::floor(extent))
      file.reject("it is empty, or its header is damaged");
    bytes *= extent;
    if (bytes > static_cast<double>(file.size() - array.offset)) file.reject_as_cut_short();
    array.shape.push_back(static_cast<std::int64_t>(extent));
  }
  return array;
}

ImageHeader npy_frames_header(const BinaryInput& file) {
  auto [shape, type, offset, first_index_fastest] = read_npy_header(file);
  const bool is_still = shape.size() == 2;
  if (is_still) shape.insert(shape.begin(), 1);
  if (shape.size() == 3) shape.push_back(1);
  if (shape.size() != 4 || (shape[3] != 1 && shape[3] != 3))
    file.reject("frames are shaped (y, x), (t, y, x) or (t, y, x, 3)");
  return with_raw_samples(file,
                          {.width = shape[2],
                           .height = shape[1],
                           .frames = shape[0],
                           .is_movie = !is_still,
                           .white = type.white(),
                           .type = type,
                           .colours = static_cast<int>(shape[3]),
                           .offset = offset},
                          first_index_fastest);
}

}  // namespace retina
