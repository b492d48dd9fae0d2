#pragma once

#include <functional>
#include <string>

#include "formats/binary_input.hpp"
#include "formats/frame_source.hpp"

namespace retina {

/// Asked now and then while waiting for input. If it returns true, the input counts as ended.
using GivesUp = std::function<bool()>;

/// Returns false if it gave up before there was anything to read.
bool await_input(int descriptor, const GivesUp& gives_up);

/// PNG, binary PGM or PPM files that arrive back to back. `name` is what messages call them.
class ImageStream {
 public:
  ImageStream(int descriptor, std::string name, GivesUp gives_up);

  /// Takes in the next image. Returns false at the end; throws InputError if that is within one.
  bool advance();

  /// How many have been taken in.
  [[nodiscard]] std::int64_t count() const { return count_; }

  /// The latest. Throws InputError.
  [[nodiscard]] Picture decode() const;

 private:
  /// Reads until there are so many bytes, and returns false if the stream ends first.
  bool fill(std::size_t bytes);
  std::optional<std::size_t> image_length();
  [[nodiscard]] BinaryInput frame(std::int64_t number, std::string_view bytes) const;
  [[noreturn]] void reject(std::string_view cause) const { frame(count_, pending_).reject(cause); }

  int descriptor_;
  std::string name_;
  GivesUp gives_up_;
  bool gave_up_ = false;
  std::string pending_;
  std::string latest_;
  std::int64_t count_ = 0;
};

}  // namespace retina
