#pragma once

#include <optional>
#include <string_view>

#include "formats/image_header.hpp"

// Each format's reader of headers. It checks what it can without decoding, and throws InputError.
namespace retina {

ImageHeader bmp_header(const BinaryInput& file);
ImageHeader inr_frames_header(const BinaryInput& file);
ImageHeader jpeg_header(const BinaryInput& file);
ImageHeader npy_frames_header(const BinaryInput& file);
ImageHeader png_header(const BinaryInput& file);
ImageHeader pnm_header(const BinaryInput& file);
ImageHeader tiff_header(const BinaryInput& file);

/// For a header of text that cannot be read as far as the limit.
[[noreturn]] void reject_header(const BinaryInput& file);

/// From the first bytes of a PGM or PPM file; nothing unless they hold all of a sound header.
std::optional<ImageHeader> parse_pnm_header(std::string_view text);

/// Throws InputError unless the frames are within the limits.
void check_frame_size(const BinaryInput& file, const ImageHeader& header);

/// Completes the header of uncompressed samples. Throws InputError unless they are all there.
/// Turned ones lie the other way round: frame fastest, then y, x and colour.
ImageHeader with_raw_samples(const BinaryInput& file, ImageHeader header, bool are_turned = false);

/// The `open` of a format that holds one picture.
template <Picture (*decode)(const BinaryInput&, const ImageHeader&)>
Decoder open_picture(const BinaryInput& file, const ImageHeader& header) {
  return [&](std::int64_t /*frame*/) { return decode(file, header); };
}

}  // namespace retina
