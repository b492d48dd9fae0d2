#include "formats/image_stream.hpp"

#include <fmt/core.h>
#include <poll.h>

#include <array>
#include <cerrno>
#include <system_error>

#include "core/limits.hpp"
#include "formats/image_file.hpp"
#include "formats/image_formats.hpp"

namespace retina {

bool await_input(int descriptor, const GivesUp& gives_up) {
  constexpr int patience_ms = 50;
  for (pollfd request{descriptor, POLLIN, 0}; poll(&request, 1, patience_ms) <= 0;) {
    if (gives_up()) return false;
  }
  return true;
}

ImageStream::ImageStream(int descriptor, std::string name, GivesUp gives_up)
    : descriptor_(descriptor), name_(std::move(name)), gives_up_(std::move(gives_up)) {}

BinaryInput ImageStream::frame(std::int64_t number, std::string_view bytes) const {
  return BinaryInput::in_memory(bytes, fmt::format("frame {} (from 0) of {}", number, name_));
}

bool ImageStream::fill(std::size_t bytes) {
  std::array<char, 65536> piece;
  while (pending_.size() < bytes) {
    gave_up_ = gave_up_ || !await_input(descriptor_, gives_up_);
    const ssize_t got = gave_up_ ? 0 : read(descriptor_, piece.data(), piece.size());
    if (got == 0) return false;
    if (got > 0) pending_.append(piece.data(), got);
    if (got < 0 && errno != EINTR && errno != EAGAIN)
      reject(std::generic_category().message(errno));
  }
  return true;
}

std::optional<std::size_t> ImageStream::image_length() {
  if (!fill(2)) return std::nullopt;
  if (pending_.starts_with("P5") || pending_.starts_with("P6")) {
    do {
      if (const auto header =
              parse_pnm_header(std::string_view(pending_).substr(0, limits::header_bytes))) {
        check_frame_size(frame(count_, pending_), *header);
        return header->offset + header->frame_bytes();
      }
      if (pending_.size() >= limits::header_bytes) reject_header(frame(count_, pending_));
    } while (fill(pending_.size() + 1));
    return std::nullopt;
  }
  if (!pending_.starts_with("\x89P")) reject("it is not PNG, or binary PGM or PPM");
  // After the signature, each chunk has a length, a name, its data and a checksum.
  for (std::size_t at = 8; fill(at + 8);) {
    std::size_t length = 0;
    for (std::size_t i = at; i < at + 4; ++i)
      length = 256 * length + static_cast<unsigned char>(pending_[i]);
    const bool is_last = pending_.compare(at + 4, 4, "IEND") == 0;
    at += length + 12;
    if (at > limits::streamed_png_bytes) {
      reject(fmt::format("it is damaged, or longer than the limit of {} MB",
                         limits::streamed_png_bytes >> 20));
    }
    if (is_last) return at;
  }
  return std::nullopt;
}

bool ImageStream::advance() {
  const std::optional<std::size_t> length = image_length();
  if (!length || !fill(*length)) {
    if (!pending_.empty() && !gave_up_) reject("the stream ends within it");
    return false;
  }
  latest_.assign(pending_, 0, *length);
  pending_.erase(0, *length);
  ++count_;
  return true;
}

Picture ImageStream::decode() const {
  BinaryInput file = frame(count_ - 1, latest_);
  const ImageHeader header = read_image_header(file);
  return ImageFile(std::move(file), header).read(0);
}

}  // namespace retina
