#include "recording/results_folder.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <algorithm>
#include <cerrno>

#include "core/error.hpp"
#include "core/text.hpp"

namespace retina {
namespace {

namespace fs = std::filesystem;

/// Absolute, with links followed as far as the path exists.
fs::path resolved(const fs::path& path) {
  std::error_code fault;
  const fs::path full = fs::weakly_canonical(fs::absolute(path, fault), fault);
  if (fault)
    throw InputError(fmt::format("cannot use the path '{}': {}", path.string(), fault.message()));
  return full.has_filename() ? full : full.parent_path();
}

bool is_within(const fs::path& path, const fs::path& folder) {
  return std::ranges::mismatch(folder, path).in1 == folder.end();
}

std::string file_name_from(const std::string& title) {
  constexpr std::size_t longest = 180;
  std::size_t length = std::min(title.size(), longest);
  while (length < title.size() && length > 0 && is_continuation_byte(title[length])) --length;
  std::string name = printable(title.substr(0, length));
  std::ranges::replace_if(
      name, [](char c) { return c == '/' || c == '\\'; }, '_');
  if (name.starts_with('.')) name[0] = '_';
  return name.empty() ? "untitled" : name;
}

}  // namespace

fs::path trial_path(const fs::path& path, int trial) {
  return path.parent_path() / "trials" / std::to_string(trial + 1) / path.filename();
}

ResultsFolder::ResultsFolder(const fs::path& folder, Reach reach,
                             const std::vector<fs::path>& inputs)
    : folder_(resolved(folder)), reach_(reach) {
  for (const char* own : {"run.json", "point.json", "index.html", "trials"})
    taken_.insert(folder_ / own);
  for (const fs::path& input : inputs) {
    std::error_code unreadable;
    inputs_.push_back(fs::canonical(input, unreadable));
    if (unreadable) inputs_.pop_back();
  }
  if (std::ranges::count(inputs_, folder_) > 0 && is_directory(folder_)) {
    throw InputError(
        fmt::format("'{}' holds the input, and figures there would pass for frames; choose another "
                    "results folder",
                    folder.string()));
  }
  taken_.insert(inputs_.begin(), inputs_.end());
}

ResultsFolder::~ResultsFolder() {
  if (lock_ >= 0) close(lock_);
}

fs::path ResultsFolder::claim_stem(const std::string& title,
                                   const std::vector<std::string>& endings) {
  const std::string plain = folder_ / file_name_from(title);
  int& number = mentions_[plain + endings.front()];
  while (true) {
    const std::string stem = ++number == 1 ? plain : fmt::format("{}_{}", plain, number);
    if (std::ranges::any_of(
            endings, [&](const std::string& ending) { return taken_.contains(stem + ending); }))
      continue;
    for (const std::string& ending : endings) taken_.insert(stem + ending);
    return stem;
  }
}

fs::path ResultsFolder::claim_file(const std::string& name) {
  const fs::path written = fs::path(name).lexically_normal();
  const fs::path base = reach_ == Reach::results_folder ? folder_ : "";
  fs::path path =
      resolved(is_within(written, "results") ? folder_ / written.lexically_relative("results")
                                             : base / written);
  if (reach_ == Reach::results_folder && !is_within(path, folder_))
    throw InputError(fmt::format("every point would write '{}'; name a file under results/", name));
  if (reach_ != Reach::anywhere && !is_within(path, folder_) && !is_within(path, resolved("."))) {
    throw InputError(fmt::format(
        "'{}' is outside the working and results folders; --allow-outside permits it", name));
  }
  return claim_named_by_user(written.has_filename() ? path : path / "");
}

fs::path ResultsFolder::claim_named_by_user(const fs::path& file) {
  fs::path path = resolved(file);
  if (std::error_code ignored; path == folder_ || !file.has_filename() ||
                               (exists(path, ignored) && !is_regular_file(path, ignored))) {
    throw InputError(fmt::format("'{}' is not the name of a regular file", file.string()));
  }
  const auto would_change = [&](const fs::path& input) {
    return input == path || input == path.parent_path();
  };
  if (std::ranges::any_of(inputs_, would_change)) {
    throw InputError(
        fmt::format("writing '{}' would change the run's own script or input", file.string()));
  }
  if (!taken_.insert(path).second) {
    throw InputError(
        fmt::format("something else in this run writes '{}'; name another file", file.string()));
  }
  return path;
}

void ResultsFolder::open() {
  std::error_code fault;
  fs::create_directories(folder_, fault);
  if (!fault) lock_ = ::open(folder_.c_str(), O_RDONLY | O_DIRECTORY | O_CLOEXEC);
  if (!fault && (lock_ < 0 || access(folder_.c_str(), W_OK) != 0))
    fault.assign(errno, std::generic_category());
  if (fault)
    throw InputError(
        fmt::format("cannot write to the folder '{}': {}", folder_.string(), fault.message()));
  // Some network file systems have no locks. The run then goes on, and leaves what may be
  // another's.
  if (flock(lock_, LOCK_EX | LOCK_NB) == 0) {
    remove_staged_files(folder_);
    for (const fs::path& trial : fs::directory_iterator(folder_ / "trials", fault))
      remove_staged_files(trial);
  } else if (errno == EWOULDBLOCK) {
    throw InputError(fmt::format(
        "another run is writing to '{}'; give this one its own folder with -o", folder_.string()));
  }
}

void ResultsFolder::commit(StagedFile& file,
                           const std::function<std::string(std::int64_t)>& header) {
  const auto keep_failure = [&](const auto& action) {
    try {
      action();
    } catch (const std::system_error&) {
      if (!failure_) failure_ = std::current_exception();
    }
  };
  keep_failure([&] { file.flush(); });
  keep_failure([&] {
    if (file.commit(header ? header(file.stored_records()) : "")) add_written(file.path());
  });
}

void ResultsFolder::write(const fs::path& path, std::string_view contents) {
  StagedFile file(path, contents);
  commit(file);
}

void ResultsFolder::throw_if_failed() const {
  if (failure_) std::rethrow_exception(failure_);
}

std::string ResultsFolder::relative(const fs::path& path) const {
  return path.lexically_relative(folder_);
}

}  // namespace retina
