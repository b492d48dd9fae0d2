#pragma once

#include <cstdint>
#include <filesystem>

namespace retina {

enum class ImageFormat { png, jpeg, bmp, tiff, pnm, inr };

/// How uncompressed samples lie in a file: colour fastest, then x, y and frame.
struct SampleLayout {
  enum class Type { unsigned_integer, signed_integer, real, text };
  Type type = Type::unsigned_integer;
  int bytes = 1;
  int colours = 1;
  bool big_endian = false;
  std::int64_t offset = 0;
};

struct ImageHeader {
  ImageFormat format = ImageFormat::png;
  std::int64_t width = 0;
  std::int64_t height = 0;
  std::int64_t frames = 1;
  double white = 255;
  SampleLayout samples;  ///< For PNM and INR.
};

/// Tells the format from the contents, and checks the size and that the file is whole, without
/// decoding it. Throws InputError naming the file.
ImageHeader read_image_header(const std::filesystem::path& path);

/// Throws InputError: "cannot read the image PATH: cause".
[[noreturn]] void reject_image(const std::filesystem::path& path, const std::string& cause);

}  // namespace retina
