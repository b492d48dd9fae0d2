#include "formats/scratch_file.hpp"

#include <algorithm>
#include <cerrno>
#include <fstream>
#include <system_error>

#include "formats/staged_file.hpp"

namespace retina {

ScratchFile::ScratchFile(const std::filesystem::path& name, std::size_t buffer_bytes)
    : path_(staged_path(name)), buffer_size_(buffer_bytes / sizeof(double)) {}

void ScratchFile::append(std::span<const double> values) {
  if (buffer_.size() + values.size() <= buffer_size_) {
    buffer_.insert(buffer_.end(), values.begin(), values.end());
    return;
  }
  if (std::error_code ignored; !created_)
    std::filesystem::create_directories(path_.parent_path(), ignored);
  std::ofstream file(path_, std::ios::binary | (created_ ? std::ios::app : std::ios::trunc));
  created_ = true;
  for (const std::span<const double> part : {std::span<const double>(buffer_), values}) {
    file.write(reinterpret_cast<const char*>(part.data()),
               static_cast<std::streamsize>(part.size_bytes()));
  }
  if (!file.flush())
    throw std::system_error(errno, std::generic_category(),
                            "cannot write '" + path_.string() + "'");
  stored_ = size() + std::ssize(values);
  buffer_.clear();
}

void ScratchFile::read(std::int64_t first, std::span<double> values) const {
  if (first + std::ssize(values) > size())
    throw std::logic_error("read past the end of " + path_.string());
  const std::int64_t from_file = std::clamp<std::int64_t>(stored_ - first, 0, std::ssize(values));
  if (from_file > 0) {
    constexpr std::int64_t each = sizeof(double);
    std::ifstream file(path_, std::ios::binary);
    if (!file.seekg(first * each).read(reinterpret_cast<char*>(values.data()), from_file * each)) {
      throw std::system_error(errno, std::generic_category(),
                              "cannot read '" + path_.string() + "'");
    }
  }
  std::copy_n(buffer_.begin() + std::max<std::int64_t>(first - stored_, 0),
              std::ssize(values) - from_file, values.begin() + from_file);
}

void ScratchFile::clear() noexcept {
  if (std::error_code ignored; created_) std::filesystem::remove(path_, ignored);
  created_ = false;
  stored_ = 0;
  buffer_.clear();
}

}  // namespace retina
