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
                             ".tiff", ".inr"})) {
      paths.push_back(path);
    } else if (has_extension(path, {".gif", ".webp", ".pbm", ".exr", ".heic"})) {
      diagnostics.warn({}, fmt::format("'{}' is skipped: save it as PNG to use it", path.string()));
    }
  }
  if (fault)
    throw InputError(fmt::format("cannot list '{}': {}", folder.string(), fault.message()));
  if (paths.empty()) {
    throw InputError(fmt::format(
        "the folder '{}' holds no PNG, PGM, PPM, JPEG, BMP, TIFF or INR files", folder.string()));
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

}  // namespace

Movie::Movie(const fs::path& path, Diagnostics& diagnostics) {
  std::error_code ignored;
  if (!fs::exists(path, ignored))
    throw InputError(fmt::format("there is no file or folder '{}'", path.string()));
  const bool is_folder = fs::is_directory(path, ignored);
  for (const std::string& file :
       is_folder ? list_images(path, diagnostics) : std::vector{path.string()}) {
    if (fs::is_other(file, ignored)) reject_image(file, "it is not a regular file");
    const ImageHeader header = read_image_header(file);
    files_.push_back({file, header, (files_.empty() ? 0 : frames()) + header.frames});
    check_size(file, header.width, header.height);
  }
  is_still_ = !is_folder && frames() == 1 && files_[0].header.format != ImageFormat::inr;
}

void Movie::check_size(const std::string& path, std::int64_t columns, std::int64_t rows) const {
  if (columns != width() || rows != height()) {
    throw InputError(fmt::format("'{}' is {} x {}, but the first frame, '{}', is {} x {}", path,
                                 columns, rows, files_[0].path, width(), height()));
  }
}

Picture Movie::read(std::int64_t frame) const {
  const File& file = *std::ranges::upper_bound(files_, frame, {}, &File::end);
  const bool raw = file.header.format == ImageFormat::pnm || file.header.format == ImageFormat::inr;
  Picture picture = (raw ? read_raw_image : read_coded_image)(
      file.path, file.header, frame - (file.end - file.header.frames));
  check_size(file.path, picture.width, picture.height);
  return picture;
}

}  // namespace retina
