#pragma once

#include <sys/types.h>

#include <filesystem>
#include <functional>
#include <string>
#include <vector>

#include "figures/image.hpp"
#include "simulate.hpp"

namespace retina::testing {

std::filesystem::path source_folder();

/// False under AddressSanitizer, which reserves terabytes and holds on to what is freed. Commands
/// then ignore `ulimit -v`, and their peak memory reads 0.
bool can_measure_memory();

struct Outcome {
  int status = 0;  ///< The exit status, or minus the signal that killed it.
  std::string out;
  std::string err;
  long peak_kilobytes = 0;
};

struct Spike {
  int cell;
  double seconds;
};

/// A temporary folder, in which commands run as a user would type them. `retina` is on their path,
/// and there is no display.
class Workspace {
 public:
  Workspace();
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;
  ~Workspace();

  [[nodiscard]] std::filesystem::path operator/(const std::string& name) const {
    return folder_ / name;
  }

  /// With "exec" before the last command, signals reach it and its memory is measured.
  [[nodiscard]] pid_t start(const std::string& command) const;
  /// Throws if a sanitizer has reported a fault, whatever the exit status.
  [[nodiscard]] Outcome finish(pid_t process) const;
  [[nodiscard]] Outcome run(const std::string& command) const { return finish(start(command)); }

  /// Throws, with its messages, if the command fails.
  void succeed(const std::string& command) const;

  void write(const std::string& name, const std::string& contents) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  [[nodiscard]] bool has(const std::string& name) const { return exists(folder_ / name); }
  [[nodiscard]] std::vector<std::string> list(const std::string& folder) const;

  /// The numbers of a result: .npy and .inr (checked against the header), a column of a .csv file,
  /// or one per line.
  [[nodiscard]] Numbers numbers(const std::string& name, int column = 1) const;
  [[nodiscard]] std::vector<Spike> spikes(const std::string& name) const;

  /// The first frame of what ffmpeg reads, given these options for its input.
  [[nodiscard]] Image image(const std::string& ffmpeg_input) const;

 private:
  std::filesystem::path folder_;
};

/// The largest difference in time, cell by cell. Infinite if `got` is out of order, or the cells
/// differ.
double largest_lag(std::vector<Spike> got, std::vector<Spike> want);

/// Polls, and throws after a minute.
void wait_until(const std::function<bool()>& condition);

/// A binary PGM file.
std::string pgm(int width, int height, const std::function<int(int x, int y)>& value);

}  // namespace retina::testing
