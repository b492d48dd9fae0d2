#include "formats/movie.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "core/text.hpp"
#include "formats/image_decoding.hpp"

namespace retina {
namespace {

namespace fs = std::filesystem;

bool has_extension(const fs::path& path, std::initializer_list<std::string_view> extensions) {
  return std::ranges::count(extensions, lower_case(path.extension().string())) > 0;
}

std::vector<std::string> list_images(const fs::path& folder, Diagnostics& diagnostics) {
  std::vector<std::string> paths;
  std::error_code fault;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, fault)) {
    const fs::path& path = entry.path();
    if (std::error_code ignored;
        path.filename().string().starts_with('.') || entry.is_directory(ignored))
      continue;
    if (has_extension(path, {".png", ".pgm", ".ppm", ".pnm", ".jpg", ".jpeg", ".bmp", ".tif",
                             ".tiff", ".inr", ".npy"})) {
      paths.push_back(path);
    } else if (has_extension(path, {".gif", ".webp", ".pbm", ".exr", ".heic"})) {
      diagnostics.warn({}, fmt::format("'{}' is skipped: save it as PNG to use it", path.string()));
    }
  }
  if (fault)
    throw InputError(fmt::format("cannot list '{}': {}", folder.string(), fault.message()));
  if (paths.empty()) {
    throw InputError(
        fmt::format("the folder '{}' holds no PNG, PGM, PPM, JPEG, BMP, TIFF, INR or npy files",
                    folder.string()));
  }
  std::ranges::sort(paths, natural_less);
  if (const auto odd = std::ranges::is_sorted_until(paths); odd != paths.end()) {
    diagnostics.note(
        {}, fmt::format(
                "frames play in numeric order, '{}' before '{}'; COREM plays them alphabetically",
                fs::path(odd[-1]).filename().string(), fs::path(*odd).filename().string()));
  }
  return paths;
}

Picture stretched(const Picture& picture, int width, int height) {
  Picture result(width, height, picture.colours);
  result.white = picture.white;
  picture.with_samples([&](const auto* samples) {
    for (int colour = 0; colour < picture.colours; ++colour) {
      for (int y = 0; y < height; ++y) {
        const auto* const row = samples + picture.start_of(colour) +
                                std::size_t{1} * y * picture.height / height * picture.width;
        for (int x = 0; x < width; ++x)
          result.at(x, y, colour) = row[std::size_t{1} * x * picture.width / width];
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
    add(file);
    check_size(file, files_.back().header.width, files_.back().header.height);
  }
  is_still_ = !is_folder && frames() == 1 && !files_[0].header.is_movie;
}

Movie::Movie(const std::vector<std::string>& files, Diagnostics& diagnostics) {
  for (const std::string& file : files) {
    add(file);
    const ImageHeader& header = files_.back().header;
    if (stretches_ || (header.width == width() && header.height == height())) continue;
    stretches_ = true;
    diagnostics.warn(
        {}, fmt::format("'{}' is {} x {}; such frames are stretched to the first one's {} x {}",
                        file, header.width, header.height, width(), height()));
  }
}

void Movie::add(const std::string& file) {
  std::error_code ignored;
  if (!fs::exists(file, ignored))
    throw InputError(fmt::format("there is no file or folder '{}'", file));
  if (!fs::is_regular_file(file, ignored)) reject_image(file, "it is not a regular file");
  const ImageHeader header = read_image_header(file);
  files_.push_back({file, header, (files_.empty() ? 0 : frames()) + header.frames});
}

void Movie::check_size(const std::string& path, std::int64_t columns, std::int64_t rows) const {
  if (columns != width() || rows != height()) {
    throw InputError(fmt::format("'{}' is {} x {}, but the first frame, '{}', is {} x {}", path,
                                 columns, rows, files_[0].path, width(), height()));
  }
}

std::optional<Picture> Movie::read(std::int64_t frame) {
  const File& file = *std::ranges::upper_bound(files_, frame, {}, &File::end);
  Picture picture = read_image(file.path, file.header, frame - (file.end - file.header.frames));
  if (stretches_) return stretched(picture, width(), height());
  check_size(file.path, picture.width, picture.height);
  return picture;
}

}  // namespace retina
