#include "formats/staged_file.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <unistd.h>

#include <cerrno>
#include <system_error>
#include <utility>

namespace retina {
namespace {

namespace fs = std::filesystem;
constexpr std::string_view staged_prefix = ".retina-unfinished-";

/// Returns 0, or the error number.
int write_fully(int descriptor, std::int64_t offset, std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = pwrite(descriptor, bytes.data(), bytes.size(), offset);
    if (written < 0 && errno != EINTR) return errno;
    offset += std::max<ssize_t>(written, 0);
    bytes.remove_prefix(std::max<ssize_t>(written, 0));
  }
  return 0;
}

}  // namespace

fs::path staged_path(const fs::path& path) {
  return path.parent_path() /
         fmt::format("{}{}-{}", staged_prefix, getpid(), path.filename().string());
}

void remove_staged_files(const fs::path& folder) {
  std::error_code ignored;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder, ignored)) {
    if (entry.path().filename().string().starts_with(staged_prefix)) fs::remove(entry, ignored);
  }
}

StagedFile::StagedFile(fs::path path, std::string_view header, std::size_t buffer_bytes)
    : path_(std::move(path)), buffer_(header), buffer_bytes_(buffer_bytes) {}

StagedFile::~StagedFile() {
  if (staged_) unlink(staged_path(path_).c_str());
}

void StagedFile::append(std::string_view bytes, std::int64_t records) {
  if (buffer_.size() + bytes.size() > buffer_bytes_) flush();
  if (failed_) return;
  if (bytes.size() > buffer_bytes_) {
    store(bytes, records);
  } else {
    buffer_ += bytes;
    buffered_records_ += records;
  }
}

void StagedFile::flush() {
  if (failed_ || (staged_ && buffer_.empty())) return;
  store(buffer_, std::exchange(buffered_records_, 0));
  buffer_.clear();
}

void StagedFile::store(std::string_view bytes, std::int64_t records) {
  write_at(stored_bytes_, bytes);
  stored_bytes_ += std::ssize(bytes);
  stored_records_ += records;
}

void StagedFile::write_at(std::int64_t offset, std::string_view bytes) {
  if (std::error_code ignored; !staged_) fs::create_directories(path_.parent_path(), ignored);
  const int flags = O_WRONLY | O_CLOEXEC | O_NOFOLLOW | (staged_ ? 0 : O_CREAT | O_TRUNC);
  const int descriptor = open(staged_path(path_).c_str(), flags, 0666);
  int fault = descriptor < 0 ? errno : write_fully(descriptor, offset, bytes);
  if (descriptor >= 0) {
    staged_ = true;
    if (fault != 0 && ftruncate(descriptor, stored_bytes_) != 0) stored_bytes_ = 0;
    if (close(descriptor) != 0 && fault == 0) fault = errno;
  }
  if (fault != 0) {
    failed_ = true;
    throw std::system_error(fault, std::generic_category(),
                            "cannot write '" + path_.string() + "'");
  }
}

bool StagedFile::commit(std::string_view header) {
  if (!staged_ || (failed_ && stored_bytes_ == 0)) return false;
  if (!header.empty()) write_at(0, header);
  if (std::rename(staged_path(path_).c_str(), path_.c_str()) != 0) {
    throw std::system_error(errno, std::generic_category(),
                            "cannot write '" + path_.string() + "'");
  }
  staged_ = false;
  return true;
}

void write_whole_file(const fs::path& path, std::string_view contents) {
  StagedFile file(path);
  file.append(contents);
  file.flush();
  file.commit();
}

}  // namespace retina
