#include "formats/movie.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "formats/image_folder.hpp"

namespace retina {
namespace {

namespace fs = std::filesystem;

/// An array shaped (y, x, 3) cannot be told for sure from one shaped (t, y, x).
bool looks_like_colour_picture(const fs::path& path, const ImageHeader& header) {
  return is_array_file(path) && header.colours == 1 && header.width == 3 && header.height > 3 &&
         header.frames > 3;
}

Picture stretched(const Picture& picture, int width, int height) {
  Picture result(width, height, picture.colours);
  result.white = picture.white;
  picture.with_samples([&](const auto* samples) {
    for (int colour = 0; colour < picture.colours; ++colour) {
      for (int y = 0; y < height; ++y) {
        const auto* const row = samples + picture.start_of(colour) +
                                std::size_t{1} * y * picture.height / height * picture.width;
        for (int x = 0; x < width; ++x) {
          const std::size_t column = std::size_t{1} * x * picture.width / width;
          result.at(x, y, colour) = row[column];
        }
      }
    }
  });
  return result;
}

}  // namespace

Movie::Movie(const fs::path& path, Diagnostics& diagnostics) {
  std::error_code ignored;
  const bool is_folder = fs::is_directory(path, ignored);
  for (const std::string& file :
       is_folder ? list_images(path, diagnostics) : std::vector{path.string()}) {
    add(file, diagnostics);
    if (const ImageHeader& header = files_.back().header;
        header.width != width() || header.height != height()) {
      throw InputError(fmt::format("'{}' is {} x {}, but the first frame, '{}', is {} x {}", file,
                                   header.width, header.height, files_[0].path, width(), height()));
    }
  }
  is_still_ = !is_folder && frames() == 1 && !files_[0].header.is_movie;
}

Movie::Movie(const std::vector<std::string>& files, Diagnostics& diagnostics) {
  for (const std::string& file : files) {
    add(file, diagnostics);
    const ImageHeader& header = files_.back().header;
    if (stretches_ || (header.width == width() && header.height == height())) continue;
    stretches_ = true;
    diagnostics.warn(
        {}, fmt::format("'{}' is {} x {}; such frames are stretched to the first one's {} x {}",
                        file, header.width, header.height, width(), height()));
  }
}

void Movie::add(const std::string& path, Diagnostics& diagnostics) {
  if (std::error_code ignored; !fs::exists(path, ignored))
    throw InputError(fmt::format("there is no file or folder '{}'", path));
  const ImageHeader header = read_image_header(BinaryInput(path, "image"));
  files_.push_back({path, header, (files_.empty() ? 0 : frames()) + header.frames});
  if (files_.size() == 1 && looks_like_colour_picture(path, header)) {
    diagnostics.warn({},
                     fmt::format("'{}' plays as {} grey frames that are 3 pixels wide; one colour "
                                 "picture is shaped (1, y, x, 3)",
                                 path, header.frames));
  }
  if (header.white != files_[0].header.white && !std::exchange(mixes_depths_, true)) {
    diagnostics.warn({},
                     fmt::format("white is {} in '{}' and {} in '{}'; values are used as stored",
                                 files_[0].header.white, files_[0].path, header.white, path));
  }
}

std::optional<Picture> Movie::read(std::int64_t frame) {
  const File& file = *std::ranges::upper_bound(files_, frame, {}, &File::end);
  if (&file != open_file_) {
    open_file_ = nullptr;
    decoder_.emplace(BinaryInput(file.path, "image"), file.header);
    open_file_ = &file;
  }
  Picture picture = decoder_->read(frame - (file.end - file.header.frames));
  return stretches_ ? stretched(picture, width(), height()) : picture;
}

}  // namespace retina
