#include "workspace.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <malloc.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <algorithm>
#include <cmath>
#include <cstring>
#include <fstream>
#include <sstream>
#include <thread>

#ifdef __has_feature
#define RETINA_HAS_ASAN __has_feature(address_sanitizer)
#elif defined(__SANITIZE_ADDRESS__)
#define RETINA_HAS_ASAN 1
#else
#define RETINA_HAS_ASAN 0
#endif

namespace retina::testing {
namespace {

namespace fs = std::filesystem;

/// How many numbers an INR or npy header announces.
std::size_t declared_count(const std::string& header) {
  std::size_t count = 1;
  if (header.starts_with("#INRIMAGE")) {
    for (const char* key : {"XDIM=", "YDIM=", "ZDIM="})
      count *= std::stoul(header.substr(header.find(key) + 5));
    return count;
  }
  std::istringstream shape(header.substr(header.find('(') + 1));
  char comma = 0;
  for (std::size_t extent = 0; shape >> extent; shape >> comma) count *= extent;
  return count;
}

Numbers binary_numbers(const std::string& bytes, std::size_t start) {
  Numbers values(declared_count(bytes.substr(0, start)));
  if (bytes.size() != start + values.size() * sizeof(double))
    throw std::runtime_error("the header does not fit the data");
  std::memcpy(values.data(), bytes.data() + start, bytes.size() - start);
  return values;
}

}  // namespace

fs::path source_folder() { return RETINA_SOURCE_DIR; }

bool can_measure_memory() { return RETINA_HAS_ASAN == 0; }

Workspace::Workspace() {
  std::string name = fs::temp_directory_path() / "retina-test-XXXXXX";
  if (!mkdtemp(name.data())) throw std::runtime_error("cannot make a temporary folder");
  folder_ = fs::path(name) / "work";
  fs::create_directory(folder_);
  fs::create_directory(folder_ / "../bin");
  for (const char* link : {"retina", "corem", "Retina"})
    fs::create_symlink(RETINA_PROGRAM, folder_ / "../bin" / link);
  fs::create_symlink(source_folder() / "retina_scripts", folder_ / "../examples");
  fs::create_symlink(source_folder() / "input_sequences", folder_ / "../input_sequences");
}

Workspace::~Workspace() {
  std::error_code ignored;
  fs::remove_all(folder_.parent_path(), ignored);
}

pid_t Workspace::start(const std::string& command) const {
  constexpr const char* no_address_limit =
      R"(ulimit() { [[ $1 == -v ]] || builtin ulimit "$@"; }; )";
  const std::string line =
      "unset DISPLAY ${!SLURM_@} ${!PMI_@}; export OMPI_ALLOW_RUN_AS_ROOT{,_CONFIRM}=1 "
      "OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_oob_tcp_if_include=lo OMPI_MCA_plm_rsh_agent=; "
      "PATH=\"$PWD/../bin:$PATH\"; exec </dev/null >../out.$$ 2>../err.$$; " +
      std::string(can_measure_memory() ? "" : no_address_limit) + command;
  malloc_trim(0);  // A child's peak memory starts from this process's.
  const pid_t process = fork();
  if (process == 0) {
    if (chdir(folder_.c_str()) == 0) execl("/bin/bash", "bash", "-c", line.c_str(), nullptr);
    _exit(127);
  }
  return process;
}

Outcome Workspace::finish(pid_t process) const {
  int status = 0;
  rusage usage{};
  wait4(process, &status, 0, &usage);
  Outcome outcome{WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status),
                  read(fmt::format("../out.{}", process)), read(fmt::format("../err.{}", process)),
                  can_measure_memory() ? usage.ru_maxrss : 0};
  if (outcome.err.find("Sanitizer:") != std::string::npos) throw std::runtime_error(outcome.err);
  return outcome;
}

void Workspace::succeed(const std::string& command) const {
  const Outcome outcome = run(command);
  if (outcome.status != 0)
    throw std::runtime_error(
        fmt::format("'{}' gave {}: {}{}", command, outcome.status, outcome.out, outcome.err));
}

void Workspace::write(const std::string& name, const std::string& contents) const {
  fs::create_directories((folder_ / name).parent_path());
  std::ofstream(folder_ / name, std::ios::binary) << contents;
}

std::string Workspace::read(const std::string& name) const {
  const std::ifstream file(folder_ / name, std::ios::binary);
  if (!file) throw std::runtime_error("there is no file " + name);
  return (std::ostringstream() << file.rdbuf()).str();
}

std::vector<std::string> Workspace::list(const std::string& folder) const {
  std::vector<std::string> names;
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder_ / folder, ignored))
    names.push_back(entry.path().filename());
  std::ranges::sort(names);
  return names;
}

Numbers Workspace::numbers(const std::string& name, int column) const {
  const std::string bytes = read(name);
  if (name.ends_with(".inr")) return binary_numbers(bytes, bytes.find("##}\n") + 4);
  if (name.ends_with(".npy"))
    return binary_numbers(bytes, 10 + static_cast<unsigned char>(bytes.at(8)));
  const bool is_csv = name.ends_with(".csv");
  if (!bytes.empty() && !bytes.ends_with('\n'))
    throw std::runtime_error(name + " ends within a line");
  std::istringstream lines(bytes.substr(is_csv ? bytes.find('\n') + 1 : 0));
  Numbers values;
  for (std::string line; std::getline(lines, line);) {
    std::size_t start = 0;
    for (int i = 0; is_csv && i < column; ++i) start = line.find(',', start) + 1;
    values.push_back(std::stod(line.substr(start, 32)));
  }
  return values;
}

std::vector<Spike> Workspace::spikes(const std::string& name) const {
  std::istringstream lines(read(name));
  std::vector<Spike> spikes;
  for (std::string line; std::getline(lines, line);) {
    if (line.starts_with('%')) continue;
    spikes.push_back({std::stoi(line), std::stod(line.substr(line.find(' ')))});
  }
  return spikes;
}

Image Workspace::image(const std::string& ffmpeg_input) const {
  succeed("ffmpeg -v error -y " + ffmpeg_input + " -frames:v 1 -pix_fmt rgb24 ../image.ppm");
  const std::string bytes = read("../image.ppm");
  std::istringstream header(bytes.substr(2, 32));
  int width = 0;
  int height = 0;
  header >> width >> height;
  Image image(width, height);
  std::copy(bytes.end() - std::ssize(image.rgb), bytes.end(), image.rgb.begin());
  return image;
}

double largest_lag(std::vector<Spike> got, std::vector<Spike> want) {
  if (!std::ranges::is_sorted(got, {}, &Spike::seconds)) return HUGE_VAL;
  for (auto* spikes : {&got, &want}) std::ranges::stable_sort(*spikes, {}, &Spike::cell);
  if (!std::ranges::equal(got, want, {}, &Spike::cell, &Spike::cell)) return HUGE_VAL;
  double lag = 0;
  for (std::size_t i = 0; i < got.size(); ++i)
    lag = std::max(lag, std::abs(got[i].seconds - want[i].seconds));
  return lag;
}

void wait_until(const std::function<bool()>& condition) {
  for (int tries = 0; !condition(); ++tries) {
    if (tries == 6000) throw std::runtime_error("waited for a minute in vain");
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
}

std::string pgm(int width, int height, const std::function<int(int x, int y)>& value) {
  std::string bytes = fmt::format("P5\n{} {}\n255\n", width, height);
  for (int i = 0; i < width * height; ++i) bytes += static_cast<char>(value(i % width, i / width));
  return bytes;
}

}  // namespace retina::testing
