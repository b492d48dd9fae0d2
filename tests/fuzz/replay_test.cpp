#include <filesystem>
#include <map>

#include "formats/binary_input.hpp"
#include "support/catch.hpp"
#include "targets.hpp"

using namespace retina;
namespace fs = std::filesystem;

namespace {

const fs::path folder = RETINA_FUZZ_DIR;

/// Whether the target that the file's folder names accepts it.
bool replay(const fs::path& path) {
  static const std::map<std::string, void (*)(std::string_view)> targets{
      {"csv", fuzz::csv},       {"inr", fuzz::inr},       {"npy", fuzz::npy},
      {"script", fuzz::script}, {"stream", fuzz::stream}, {"xml", fuzz::xml}};
  const BinaryInput file(path, "input");
  return fuzz::accepts(
      [&] { targets.at(path.parent_path().filename())(file.up_to(0, file.size())); });
}

std::vector<fs::path> files_in(const char* name) {
  std::vector<fs::path> paths;
  for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder / name)) {
    if (entry.is_regular_file()) paths.push_back(entry);
  }
  REQUIRE_FALSE(paths.empty());
  return paths;
}

}  // namespace

TEST_CASE("every seed is accepted") {
  for (const fs::path& path : files_in("seeds")) {
    CAPTURE(path);
    CHECK(replay(path));
  }
}

TEST_CASE("what once broke a reader is now accepted or refused, as its name says") {
  for (const fs::path& path : files_in("regressions")) {
    CAPTURE(path);
    CHECK(replay(path) == !path.filename().string().starts_with("refused"));
  }
}
