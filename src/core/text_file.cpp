#include "core/text_file.hpp"

#include <fmt/core.h>

#include <array>
#include <fstream>

#include "core/limits.hpp"
#include "core/text.hpp"

namespace retina {

SourceText read_source(const std::filesystem::path& path) {
  const auto fault = [&](const std::string& cause) {
    return InputError(fmt::format("cannot read '{}': {}", path.string(), cause));
  };
  const std::string too_long =
      fmt::format("it is longer than the limit of {} MB", limits::text_file_bytes >> 20);
  std::error_code no_size;  // As for a pipe.
  if (file_size(path, no_size) > limits::text_file_bytes && !no_size) throw fault(too_long);
  std::ifstream file(path, std::ios::binary);
  std::string bytes;
  for (std::array<char, 16384> piece{}; file.read(piece.data(), piece.size()).gcount() > 0;) {
    bytes.append(piece.data(), file.gcount());
    if (std::ssize(bytes) > limits::text_file_bytes) throw fault(too_long);
  }
  if (!file.eof()) throw fault(std::generic_category().message(errno));
  SourceText source{path.string(), decode_text(bytes)};
  if (source.text.find('\0') != std::string::npos) throw fault("it is not a text file");
  return source;
}

}  // namespace retina
