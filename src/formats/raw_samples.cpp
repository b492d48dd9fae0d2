#include <algorithm>

#include "formats/image_formats.hpp"

namespace retina {
namespace {

Picture decode_raw(const BinaryInput& file, const ImageHeader& header, std::int64_t frame) {
  constexpr std::size_t pixels_at_once = 16'384;
  Picture picture = picture_for(header.type, header.width, header.height, header.colours);
  const std::size_t pixel_bytes = std::size_t{1} * header.colours * header.type.bytes;
  std::int64_t at = header.offset + frame * header.frame_bytes();
  std::string stored;
  for (std::size_t pixel = 0; pixel < picture.pixels(); pixel += pixels_at_once) {
    const std::size_t count = std::min(pixels_at_once, picture.pixels() - pixel);
    stored.resize(count * pixel_bytes);
    file.read(at, stored);
    at += std::ssize(stored);
    unpack_pixels({stored.data(), count, pixel_bytes, header.type}, picture, pixel);
  }
  return picture;
}

Decoder open_raw(const BinaryInput& file, const ImageHeader& header) {
  return [&](std::int64_t frame) { return decode_raw(file, header, frame); };
}

/// One turned frame is spread over the whole file, so many are fetched in one pass.
class TurnedFrames {
 public:
  TurnedFrames(const BinaryInput& file, const ImageHeader& header) : file_(file), header_(header) {}

  Picture operator()(std::int64_t frame) {
    Picture picture = picture_for(header_.type, header_.width, header_.height, header_.colours);
    if (frame < first_ || frame >= first_ + count_) fetch_around(frame);
    const std::size_t down = count_ * header_.type.bytes;
    const std::size_t across = down * picture.height;
    const std::size_t width = picture.width;
    for (int colour = 0; colour < picture.colours; ++colour) {
      const char* const plane =
          &held_[(frame - first_) * header_.type.bytes + colour * across * width];
      for (int y = 0; y < picture.height; ++y)
        unpack({plane + y * down, width, across, header_.type}, picture, colour, y * width);
    }
    return picture;
  }

 private:
  void fetch_around(std::int64_t frame) {
    constexpr std::int64_t most_bytes = std::int64_t{128} << 20;
    const std::int64_t block = std::max<std::int64_t>(most_bytes / header_.frame_bytes(), 1);
    first_ = frame / block * block;
    count_ = 0;
    const std::int64_t count = std::min(block, header_.frames - first_);
    held_.resize(count * header_.frame_bytes());
    const std::int64_t bytes = header_.type.bytes;
    const std::int64_t piece = count == header_.frames ? std::ssize(held_) : count * bytes;
    for (std::int64_t i = 0; i * piece < std::ssize(held_); ++i) {
      file_.read(header_.offset + (i * header_.frames + first_) * bytes,
                 std::span(held_).subspan(i * piece, piece));
    }
    count_ = count;
  }

  const BinaryInput& file_;
  const ImageHeader& header_;
  std::string held_;
  std::int64_t first_ = 0;  ///< Of the frames that are held.
  std::int64_t count_ = 0;
};

Decoder open_turned(const BinaryInput& file, const ImageHeader& header) {
  return TurnedFrames(file, header);
}

}  // namespace

ImageHeader with_raw_samples(const BinaryInput& file, ImageHeader header, bool are_turned) {
  check_frame_size(file, header);
  if ((file.size() - header.offset) / header.frame_bytes() < header.frames)
    file.reject_as_cut_short();
  header.open = are_turned ? open_turned : open_raw;
  return header;
}

}  // namespace retina
