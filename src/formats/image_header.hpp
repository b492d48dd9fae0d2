#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>

namespace retina {

enum class ImageFormat { png, jpeg, bmp, tiff, pnm, inr, npy };

/// How uncompressed samples lie in a file: colour fastest, then x, y and frame.
struct SampleLayout {
  enum class Type { unsigned_integer, signed_integer, real, text };
  Type type = Type::unsigned_integer;
  int bytes = 1;
  int colours = 1;
  bool big_endian = false;
  std::int64_t offset = 0;
  bool first_index_fastest = false;  ///< The other way round: frame fastest, then y, x and colour.
};

struct ImageHeader {
  ImageFormat format = ImageFormat::png;
  std::int64_t width = 0;
  std::int64_t height = 0;
  std::int64_t frames = 1;
  double white = 255;
  SampleLayout samples;   ///< For PNM, INR and npy.
  bool is_movie = false;  ///< Even if it has one frame.
};

/// Tells the format from the contents, and checks the size and that the file is whole, without
/// decoding it. Throws InputError naming the file.
ImageHeader read_image_header(const std::filesystem::path& path);

/// From the first bytes of a PNM file; nothing if they do not hold all of its header.
std::optional<ImageHeader> parse_pnm_header(const std::string& text);

/// Throws InputError: "cannot read the image PATH: cause".
[[noreturn]] void reject_image(const std::filesystem::path& path, const std::string& cause);

}  // namespace retina
