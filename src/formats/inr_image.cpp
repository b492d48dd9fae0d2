#include <fmt/core.h>

#include <cmath>
#include <map>
#include <sstream>

#include "core/limits.hpp"
#include "core/text.hpp"
#include "formats/image_formats.hpp"

namespace retina {

ImageHeader inr_frames_header(const BinaryInput& file) {
  const std::string text = file.up_to(0, limits::header_bytes);
  const std::size_t end = text.find("##}\n");
  if (end == std::string::npos) reject_header(file);
  std::map<std::string, std::string> fields;
  std::istringstream lines(text.substr(0, end));
  for (std::string key, value; std::getline(lines, key, '=') && std::getline(lines, value);) {
    fields[key.substr(key.find_last_of(" \n") + 1)] = lower_case(value);
  }
  const auto count = [&](const char* key, double otherwise) {
    const std::string& value = fields[key];
    const double number =
        value.empty() ? otherwise : parse_number(value.substr(0, value.find(' '))).value_or(0);
    if (number < 1 || number > 1e12 || number != std::floor(number))
      file.reject(fmt::format("{} in its header is '{}'", key, value));
    return static_cast<std::int64_t>(number);
  };
  const std::string& kind = fields["TYPE"];
  const std::int64_t bits = count("PIXSIZE", 0);
  SampleType type{
      .bytes = bits <= 64 && bits % 8 == 0 ? static_cast<int>(bits / 8) : 0,
      .big_endian = fields["CPU"].starts_with("sun") || fields["CPU"].starts_with("sgi")};
  const bool is_real = kind.starts_with("float") || kind.starts_with("double");
  if (!kind.starts_with("unsigned"))
    type.kind = is_real ? SampleType::Kind::real : SampleType::Kind::signed_integer;
  if (!type.is_known() || (!is_real && kind.find("fixed") == std::string::npos))
    file.reject(fmt::format("it holds samples of an unknown type, '{}' with {} bits", kind, bits));
  const std::int64_t colours = count("VDIM", 1);
  if (colours != 1 && colours != 3)
    file.reject(fmt::format("VDIM is {}, but must be 1 or 3", colours));
  return with_raw_samples(file, {.width = count("XDIM", 0),
                                 .height = count("YDIM", 0),
                                 .frames = count("ZDIM", 1),
                                 .is_movie = true,
                                 .white = type.white(),
                                 .type = type,
                                 .colours = static_cast<int>(colours),
                                 .offset = static_cast<std::int64_t>(end) + 4});
}

}  // namespace retina
