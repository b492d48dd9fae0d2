#pragma once

#include <filesystem>
#include <vector>

#include "core/error.hpp"
#include "formats/frame_source.hpp"
#include "formats/image_file.hpp"

namespace retina {

/// The frames in a folder of images, or in one file.
class Movie final : public FrameSource {
 public:
  /// Checks every file's header. Throws InputError naming the file at fault.
  Movie(const std::filesystem::path& path, Diagnostics& diagnostics);

  /// Frames in the given order. Those of another size than the first are stretched to it, by the
  /// nearest pixel, with a warning.
  Movie(const std::vector<std::string>& files, Diagnostics& diagnostics);

  [[nodiscard]] int width() const override { return static_cast<int>(files_[0].header.width); }
  [[nodiscard]] int height() const override { return static_cast<int>(files_[0].header.height); }
  [[nodiscard]] std::int64_t frames() const override { return files_.back().end; }
  [[nodiscard]] bool is_still() const override { return is_still_; }
  std::optional<Picture> read(std::int64_t frame) override;

 private:
  struct File {
    std::string path;
    ImageHeader header;
    std::int64_t end;  ///< One past its last frame.
  };

  void add(const std::string& path, Diagnostics& diagnostics);

  std::vector<File> files_;
  const File* open_file_ = nullptr;
  std::optional<ImageFile> decoder_;  ///< Of that file.
  bool mixes_depths_ = false;
  bool is_still_ = false;
  bool stretches_ = false;
};

}  // namespace retina
