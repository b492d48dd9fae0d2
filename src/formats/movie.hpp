#pragma once

#include <filesystem>
#include <vector>

#include "core/error.hpp"
#include "core/picture.hpp"
#include "formats/image_header.hpp"

namespace retina {

/// The frames in a folder of images, or in one file. They are decoded only when asked for.
class Movie {
 public:
  /// Checks every file's header. Throws InputError naming the file at fault.
  Movie(const std::filesystem::path& path, Diagnostics& diagnostics);

  /// Frames in the given order. Those of another size than the first are stretched to it, by the
  /// nearest pixel, with a warning.
  Movie(const std::vector<std::string>& files, Diagnostics& diagnostics);

  [[nodiscard]] int width() const { return static_cast<int>(files_[0].header.width); }
  [[nodiscard]] int height() const { return static_cast<int>(files_[0].header.height); }
  [[nodiscard]] std::int64_t frames() const { return files_.back().end; }

  /// True for a single picture, as against a movie that happens to be short.
  [[nodiscard]] bool is_still() const { return is_still_; }

  /// May be called from any thread.
  [[nodiscard]] Picture read(std::int64_t frame) const;

 private:
  struct File {
    std::string path;
    ImageHeader header;
    std::int64_t end;  ///< One past its last frame.
  };

  void add(const std::string& file);
  void check_size(const std::string& path, std::int64_t columns, std::int64_t rows) const;

  std::vector<File> files_;
  bool is_still_ = false;
  bool stretches_ = false;
};

}  // namespace retina
