#pragma once

#include <cstdint>
#include <filesystem>
#include <optional>
#include <span>

#include "formats/ffmpeg.hpp"

namespace retina {

/// Encodes frames of interleaved 8-bit RGB through the ffmpeg program, in the format that the
/// file's extension names.
class VideoWriter {
 public:
  /// Throws InputError for an unknown extension, or if there is no ffmpeg.
  static void check(const std::filesystem::path& path);

  VideoWriter(std::filesystem::path path, int width, int height, double frames_per_second);
  VideoWriter(const VideoWriter&) = delete;
  VideoWriter& operator=(const VideoWriter&) = delete;
  ~VideoWriter();

  /// If ffmpeg has failed, frames are dropped and commit() says so.
  void write(std::span<const std::uint8_t> frame);

  /// Waits for ffmpeg and gives the file its name. Throws std::runtime_error.
  void commit();

 private:
  std::filesystem::path path_;
  std::optional<Ffmpeg> encoder_;
  bool failed_ = false;
};

}  // namespace retina
