#include <algorithm>
#include <array>
#include <bit>

#include "formats/image_formats.hpp"

namespace retina {
namespace {

/// How the pixels of an uncompressed BMP file are packed.
class Packing {
 public:
  explicit Packing(const BinaryInput& file) : bits_(file.little_endian(28, 2)) {
    const std::int64_t header_bytes = file.little_endian(14, 4);
    const std::int64_t compression = file.little_endian(30, 4);
    const bool has_masks = compression == 3 && (bits_ == 16 || bits_ == 32);
    if (compression != 0 && !has_masks) file.reject("it is a compressed BMP; save it as PNG");
    if (bits_ == 16) masks_ = {0x7C00, 0x3E0, 0x1F};
    for (int colour = 0; has_masks && colour < 3; ++colour)
      masks_[colour] = file.little_endian(54 + 4 * colour, 4);
    if (header_bytes < 40 || std::ranges::count(std::array{1, 2, 4, 8, 16, 24, 32}, bits_) == 0 ||
        !std::ranges::all_of(masks_, fits_byte))
      file.reject("it is a rare kind of BMP; save it as PNG");
    if (bits_ > 8) return;
    const std::int64_t listed = file.little_endian(46, 4);
    palette_ =
        file.up_to(14 + header_bytes, 4 * (listed > 0 && listed < 256 ? listed : 1 << bits_));
  }

  [[nodiscard]] std::int64_t row_bytes(std::int64_t width) const {
    return (width * bits_ + 31) / 32 * 4;
  }

  /// Paints a row. Returns false if it names a colour that the palette lacks.
  bool unpack_row(std::string_view row, int y, Picture& picture) const {
    for (int x = 0; x < picture.width; ++x) {
      std::size_t at = x * bits_ / 8;
      if (bits_ <= 8) {
        const unsigned byte = static_cast<unsigned char>(row[at]);
        at = std::size_t{4} * (byte >> (8 - bits_ - x * bits_ % 8) & ((1U << bits_) - 1));
        if (at + 4 > palette_.size()) return false;
      }
      const char* const bytes = bits_ <= 8 ? &palette_[at] : &row[at];
      std::uint32_t pixel = 0;
      for (std::int64_t i = bits_ <= 8 ? 3 : bits_ / 8; i-- > 0;)
        pixel = pixel << 8 | static_cast<unsigned char>(bytes[i]);
      for (int colour = 0; colour < 3; ++colour)
        picture.at<std::uint8_t>(x, y, colour) = level(pixel, masks_[colour]);
    }
    return true;
  }

 private:
  static bool fits_byte(std::uint32_t mask) {
    return mask != 0 && mask >> std::countr_zero(mask) <= 255;
  }

  /// From 0 to 255.
  static std::uint8_t level(std::uint32_t pixel, std::uint32_t mask) {
    const int shift = std::countr_zero(mask);
    const std::uint32_t top = mask >> shift;
    const std::uint32_t value = (pixel & mask) >> shift;
    return top == 255 ? value : (255 * value + top / 2) / top;
  }

  std::int64_t bits_;
  std::array<std::uint32_t, 3> masks_{0xFF0000, 0xFF00, 0xFF};  ///< Of red, green and blue.
  std::string palette_;
};

/// Negative where the top row comes first.
std::int64_t signed_height(const BinaryInput& file) {
  return static_cast<std::int32_t>(file.little_endian(22, 4));
}

Picture decode_bmp(const BinaryInput& file, const ImageHeader& header) {
  const Packing packing(file);
  const bool starts_at_top = signed_height(file) < 0;
  Picture picture = picture_for({}, header.width, header.height, 3);
  std::string row(packing.row_bytes(header.width), '\0');
  for (int i = 0; i < picture.height; ++i) {
    file.read(header.offset + i * std::ssize(row), row);
    if (!packing.unpack_row(row, starts_at_top ? i : picture.height - 1 - i, picture))
      file.reject_as_damaged();
  }
  return picture;
}

}  // namespace

ImageHeader bmp_header(const BinaryInput& file) {
  const Packing packing(file);
  ImageHeader header{.open = open_picture<decode_bmp>,
                     .width = file.little_endian(18, 4),
                     .height = std::abs(signed_height(file)),
                     .colours = 3,
                     .offset = file.little_endian(10, 4)};
  check_frame_size(file, header);
  if (packing.row_bytes(header.width) * header.height > file.size() - header.offset)
    file.reject_as_cut_short();
  return header;
}

}  // namespace retina
