#include <fstream>
#include <regex>

#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;

namespace {

/// Runs a page's `sh` blocks, and saves the blocks that it says to save.
void follow(const Workspace& work, const std::string& page) {
  work.succeed("ln -s \"$(command -v retina)\" retina && ln -s '" +
               (source_folder() / "input_sequences").string() + "' .");
  std::ifstream text(source_folder() / "docs" / page);
  const std::regex saving("Save this as `([^`]+)`");
  std::string file;
  for (std::string line; std::getline(text, line);) {
    if (std::smatch match; std::regex_search(line, match, saving)) file = match[1];
    if (!line.starts_with("```")) continue;
    const bool is_command = line == "```sh";
    std::string block;
    while (std::getline(text, line) && line != "```") block += line + "\n";
    if (is_command) work.succeed("set -e\n" + block);
    if (!is_command && !file.empty()) work.write(std::exchange(file, ""), block);
  }
}

std::string contents(const std::filesystem::path& path) {
  std::ifstream file(path);
  return std::string(std::istreambuf_iterator<char>(file), {});
}

bool has_heading(const std::filesystem::path& path, const std::string& anchor) {
  std::ifstream file(path);
  for (std::string line; std::getline(file, line);) {
    if (!line.starts_with('#')) continue;
    std::string slug;
    for (const unsigned char c : line.substr(line.find(' ') + 1)) {
      if (std::isalnum(c) != 0 || c == '-' || c == '_' || c == ' ')
        slug += static_cast<char>(c == ' ' ? '-' : std::tolower(c));
    }
    if (slug == anchor) return true;
  }
  return false;
}

}  // namespace

TEST_CASE("the tutorial's commands work") {
  const Workspace work;
  follow(work, "tutorial.md");
  CHECK(work.has("periods/figures/response.F1.png"));
  CHECK(work.numbers("results/bipolar.npy").size() == 1200 * 25 * 25);
}

TEST_CASE("the sweeps' commands work, and every launcher gives the same files") {
  const Workspace work;
  follow(work, "sweeps.md");
  CHECK(work.list("tuning/points").size() == 11);
  CHECK(work.has("map/figures/edge.max.png"));
  work.succeed("diff -r loop gnu && diff -r loop mpi");
}

TEST_CASE("the first fit finds its parameters, and its script gives the recording") {
  const Workspace work;
  follow(work, "fitting.md");
  CHECK(largest_difference(work.numbers("results/edge.csv"), work.numbers("truth/edge.csv")) <
        1e-3);
  CHECK(work.has("fitted/fit.png"));
}

TEST_CASE("every link between the pages leads to a file and a heading") {
  std::vector<std::filesystem::path> pages{source_folder() / "README.md"};
  for (const auto& entry : std::filesystem::directory_iterator(source_folder() / "docs")) {
    if (entry.path().extension() == ".md") pages.push_back(entry);
  }
  const std::regex link(R"(\]\(([\w./-]*)#?([\w-]*)\))");
  for (const std::filesystem::path& page : pages) {
    const std::string text = contents(page);
    for (std::sregex_iterator each(text.begin(), text.end(), link); each != std::sregex_iterator();
         ++each) {
      const std::filesystem::path target =
          each->length(1) == 0 ? page : page.parent_path() / each->str(1);
      CAPTURE(page, each->str());
      CHECK((exists(target) && (each->length(2) == 0 || has_heading(target, each->str(2)))));
    }
  }
}
