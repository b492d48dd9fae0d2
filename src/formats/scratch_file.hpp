#pragma once

#include <cstdint>
#include <filesystem>
#include <span>
#include <vector>

namespace retina {

/// A list of numbers that moves to a hidden file when it outgrows a small buffer, so that memory
/// does not grow with a run. The file is open only while in use, and goes with the object.
class ScratchFile {
 public:
  /// The file is kept beside `name`, and named after it.
  ScratchFile(const std::filesystem::path& name, std::size_t buffer_bytes);
  ScratchFile(const ScratchFile&) = delete;
  ScratchFile& operator=(const ScratchFile&) = delete;
  ~ScratchFile() { clear(); }

  void append(std::span<const double> values);
  void read(std::int64_t first, std::span<double> values) const;
  void clear() noexcept;

  [[nodiscard]] std::int64_t size() const { return stored_ + std::ssize(buffer_); }

 private:
  std::filesystem::path path_;
  std::size_t buffer_size_;
  std::vector<double> buffer_;
  std::int64_t stored_ = 0;
  bool created_ = false;
};

}  // namespace retina
