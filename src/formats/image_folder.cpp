#include "formats/image_folder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "core/text.hpp"
#include "formats/extensions.hpp"
#include "formats/npy_header.hpp"

namespace retina {
namespace {

namespace fs = std::filesystem;

/// Arrays among pictures, and mere lists, are what a rig saves with its frames: their times, say.
void drop_side_arrays(std::vector<std::string>& paths, Diagnostics& diagnostics) {
  const std::ptrdiff_t arrays = std::ranges::count_if(paths, is_array_file);
  const bool has_pictures = std::ssize(paths) - arrays >= std::max<std::ptrdiff_t>(arrays, 2);
  std::vector<std::string> dropped;
  std::erase_if(paths, [&](const std::string& path) {
    const bool is_aside =
        is_array_file(path) &&
        (has_pictures || read_npy_header(BinaryInput(path, "array")).shape.size() < 2);
    if (is_aside) dropped.push_back(path);
    return is_aside;
  });
  if (dropped.empty()) return;
  diagnostics.warn(
      {},
      fmt::format(
          "'{}'{} skipped: {}", dropped[0],
          dropped.size() == 1 ? " is" : fmt::format(" and {} more are", dropped.size() - 1),
          has_pictures ? "the folder's frames are its pictures" : "a frame has two dimensions"));
}

}  // namespace

bool is_array_file(const fs::path& path) { return has_extension(path, {".npy"}); }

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
  std::ranges::sort(paths, natural_less);
  drop_side_arrays(paths, diagnostics);
  if (paths.empty()) {
    throw InputError(
        fmt::format("the folder '{}' holds no PNG, PGM, PPM, JPEG, BMP, TIFF, INR or npy frames",
                    folder.string()));
  }
  if (const auto odd = std::ranges::is_sorted_until(paths); odd != paths.end()) {
    diagnostics.note(
        {}, fmt::format(
                "frames play in numeric order, '{}' before '{}'; COREM plays them alphabetically",
                fs::path(odd[-1]).filename().string(), fs::path(*odd).filename().string()));
  }
  return paths;
}

}  // namespace retina
