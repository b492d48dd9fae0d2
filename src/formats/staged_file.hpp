#pragma once

#include <cstdint>
#include <filesystem>
#include <string>
#include <string_view>

namespace retina {

/// A file that grows under a hidden name and takes its own only when it is valid. It is open only
/// while being written to, so there can be more of them than the process may have open.
/// Failures throw std::system_error, and leave the records that were stored before.
class StagedFile {
 public:
  static constexpr std::size_t usual_buffer = std::size_t{64} << 10;

  explicit StagedFile(std::filesystem::path path, std::string_view header = {},
                      std::size_t buffer_bytes = usual_buffer);
  StagedFile(const StagedFile&) = delete;
  StagedFile& operator=(const StagedFile&) = delete;
  ~StagedFile();

  /// Adds whole records: all of them reach the file, or none.
  void append(std::string_view bytes, std::int64_t records = 1);

  /// Stores what is buffered, unless writing has failed before.
  void flush();

  [[nodiscard]] std::int64_t stored_records() const { return stored_records_; }

  /// Gives what has been stored its name. `header` replaces the first, whose size it must have.
  /// Returns false if nothing could be stored.
  bool commit(std::string_view header = {});

  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  void store(std::string_view bytes, std::int64_t records);
  void write_at(std::int64_t offset, std::string_view bytes);

  std::filesystem::path path_;
  std::string buffer_;
  std::size_t buffer_bytes_;
  std::int64_t buffered_records_ = 0;
  std::int64_t stored_records_ = 0;
  std::int64_t stored_bytes_ = 0;
  bool staged_ = false;
  bool failed_ = false;
};

/// Replaces a file in one move.
void write_whole_file(const std::filesystem::path& path, std::string_view contents);

/// The hidden name under which this process builds `path`.
std::filesystem::path staged_path(const std::filesystem::path& path);

/// Removes the hidden files that a killed run left in `folder`.
void remove_staged_files(const std::filesystem::path& folder);

}  // namespace retina
