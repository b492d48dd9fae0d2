#include "formats/image_stream.hpp"

#include <fmt/core.h>
#include <poll.h>
#include <sys/mman.h>

#include <array>
#include <cerrno>

#include "core/error.hpp"
#include "core/grid.hpp"
#include "core/limits.hpp"
#include "formats/image_decoding.hpp"

namespace retina {

bool await_input(int descriptor, const GivesUp& gives_up) {
  constexpr int patience_ms = 50;
  for (pollfd request{descriptor, POLLIN, 0}; poll(&request, 1, patience_ms) <= 0;) {
    if (gives_up()) return false;
  }
  return true;
}

ImageStream::ImageStream(int descriptor, std::string name, GivesUp gives_up)
    : descriptor_(descriptor),
      name_(std::move(name)),
      gives_up_(std::move(gives_up)),
      latest_(memfd_create("frame", MFD_CLOEXEC)) {}

void ImageStream::reject(std::int64_t number, const std::string& cause) const {
  throw InputError(fmt::format("cannot read frame {} (from 0) of {}: {}", number, name_, cause));
}

bool ImageStream::fill(std::size_t bytes) {
  std::array<char, 65536> piece;
  while (pending_.size() < bytes) {
    gave_up_ = gave_up_ || !await_input(descriptor_, gives_up_);
    const ssize_t got = gave_up_ ? 0 : read(descriptor_, piece.data(), piece.size());
    if (got == 0) return false;
    if (got > 0) pending_.append(piece.data(), got);
    if (got < 0 && errno != EINTR && errno != EAGAIN)
      reject(count_, std::generic_category().message(errno));
  }
  return true;
}

std::optional<std::size_t> ImageStream::image_length() {
  constexpr std::size_t longest_header = 4096;
  constexpr std::size_t longest_png = 8 * limits::frame_pixels;
  if (!fill(2)) return std::nullopt;
  if (pending_.starts_with("P5") || pending_.starts_with("P6")) {
    do {
      if (const auto header = parse_pnm_header(pending_)) {
        check_frame_size(static_cast<double>(header->width), static_cast<double>(header->height),
                         "a frame of " + name_);
        return header->samples.offset +
               header->width * header->height * header->samples.colours * header->samples.bytes;
      }
      if (pending_.size() > longest_header) reject(count_, "its header is damaged");
    } while (fill(pending_.size() + 1));
    return std::nullopt;
  }
  if (!pending_.starts_with("\x89P")) reject(count_, "it is not PNG, or binary PGM or PPM");
  // After the signature, each chunk has a length, a name, its data and a checksum.
  for (std::size_t at = 8; fill(at + 8);) {
    std::size_t length = 0;
    for (std::size_t i = at; i < at + 4; ++i)
      length = 256 * length + static_cast<unsigned char>(pending_[i]);
    const bool is_last = pending_.compare(at + 4, 4, "IEND") == 0;
    at += length + 12;
    if (at > longest_png) reject(count_, "it is damaged, or too large");
    if (is_last) return at;
  }
  return std::nullopt;
}

bool ImageStream::advance() {
  const std::optional<std::size_t> length = image_length();
  if (!length || !fill(*length)) {
    if (!pending_.empty() && !gave_up_) reject(count_, "the stream ends within it");
    return false;
  }
  const auto size = static_cast<ssize_t>(*length);
  if (ftruncate(latest_.get(), size) != 0 ||
      pwrite(latest_.get(), pending_.data(), size, 0) != size)
    throw std::system_error(errno, std::generic_category(), "cannot hold a frame of " + name_);
  pending_.erase(0, size);
  ++count_;
  return true;
}

Picture ImageStream::decode() const {
  const std::string path = fmt::format("/proc/self/fd/{}", latest_.get());
  try {
    return read_image(path, read_image_header(path), 0);
  } catch (const InputError& fault) {
    const std::string& message = fault.diagnostics().front().message;
    const std::size_t after_path = message.rfind("': ");
    reject(count_ - 1, after_path == std::string::npos ? message : message.substr(after_path + 3));
  }
}

}  // namespace retina
