#include "formats/binary_input.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "core/error.hpp"

namespace retina {

BinaryInput::BinaryInput(const std::filesystem::path& path, std::string_view kind)
    : name_(fmt::format("the {} '{}'", kind, path.string())),
      path_(path),
      file_(open(path.c_str(), O_RDONLY | O_CLOEXEC | O_NONBLOCK)) {
  struct stat facts {};
  if (file_.get() < 0 || fstat(file_.get(), &facts) != 0)
    reject(errno == ENOENT ? "there is no such file" : std::generic_category().message(errno));
  if (!S_ISREG(facts.st_mode)) reject("it is not a regular file");
  size_ = facts.st_size;
}

BinaryInput BinaryInput::in_memory(std::string_view contents, std::string name) {
  BinaryInput input;
  input.name_ = std::move(name);
  input.contents_ = contents;
  input.size_ = std::ssize(contents);
  return input;
}

void BinaryInput::read(std::int64_t at, std::span<char> bytes) const {
  if (at < 0 || std::ssize(bytes) > size_ - at) reject_as_cut_short();
  if (file_.get() < 0) {
    contents_.copy(bytes.data(), bytes.size(), at);
    return;
  }
  while (!bytes.empty()) {
    const ssize_t got = pread(file_.get(), bytes.data(), bytes.size(), at);
    if (got < 0 && errno == EINTR) continue;
    if (got < 0) reject(std::generic_category().message(errno));
    if (got == 0) reject_as_cut_short();
    at += got;
    bytes = bytes.subspan(got);
  }
}

std::string BinaryInput::up_to(std::int64_t at, std::int64_t count) const {
  std::string part(std::clamp<std::int64_t>(size_ - at, 0, count), '\0');
  if (!part.empty()) read(at, part);
  return part;
}

std::int64_t BinaryInput::big_endian(std::int64_t at, int bytes) const {
  std::string part(bytes, '\0');
  read(at, part);
  std::int64_t value = 0;
  for (const unsigned char byte : part) value = value * 256 + byte;
  return value;
}

std::int64_t BinaryInput::little_endian(std::int64_t at, int bytes) const {
  std::int64_t value = 0;
  for (std::int64_t turned = big_endian(at, bytes); bytes-- > 0; turned /= 256)
    value = value * 256 + turned % 256;
  return value;
}

void BinaryInput::reject(std::string_view cause) const {
  throw InputError(fmt::format("cannot read {}: {}", name_, cause));
}

}  // namespace retina
