#include "run/examples.hpp"

#include <dlfcn.h>
#include <fmt/core.h>
#include <link.h>

#include "core/error.hpp"
#include "core/text.hpp"

namespace retina {
namespace {

namespace fs = std::filesystem;

/// The program or library that holds this code.
fs::path own_file() {
  static const int anchor = 0;
  Dl_info unused{};
  void* map = nullptr;
  dladdr1(&anchor, &unused, &map, RTLD_DL_LINKMAP);
  const std::string name = map != nullptr ? static_cast<link_map*>(map)->l_name : "";
  std::error_code ignored;
  return fs::canonical(name.empty() ? "/proc/self/exe" : name, ignored);
}

/// In a checkout, or under an installation's prefix. Empty if there is none.
fs::path examples_folder() {
  constexpr int most_levels = 3;  // As from lib/x86_64-linux-gnu/libretina.so.
  fs::path top = own_file();
  for (int level = 0; level < most_levels; ++level) {
    top = top.parent_path();
    for (const char* place : {"share/retina/retina_scripts", "retina_scripts"}) {
      if (std::error_code ignored; is_directory(top / place, ignored)) return top / place;
    }
  }
  return {};
}

}  // namespace

fs::path find_script(const fs::path& name, std::vector<std::string> other_names) {
  std::error_code ignored;
  if (name.has_parent_path() || (exists(name, ignored) && !is_directory(name, ignored)))
    return name;
  const char* const sought =
      other_names.empty() ? "script or example" : "script, example or command";
  for (const fs::directory_entry& entry : fs::directory_iterator(examples_folder(), ignored)) {
    const fs::path& example = entry.path();
    if (example.filename() == name || example.stem() == name) return example;
    other_names.push_back(example.filename());
  }
  throw InputError(fmt::format("there is no {} '{}'{}", sought, name.string(),
                               suggest(name.string(), other_names)));
}

}  // namespace retina
