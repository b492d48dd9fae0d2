#pragma once

#include <cstddef>

#include "core/picture.hpp"

namespace retina {

/// How one number is stored.
struct SampleType {
  enum class Kind { unsigned_integer, signed_integer, real };
  Kind kind = Kind::unsigned_integer;
  int bytes = 1;
  bool big_endian = false;

  /// False for sizes that unpack() cannot read.
  [[nodiscard]] bool is_known() const {
    return bytes == 2 || bytes == 4 || bytes == 8 || (bytes == 1 && kind != Kind::real);
  }
  [[nodiscard]] bool is_byte() const { return kind == Kind::unsigned_integer && bytes == 1; }
  [[nodiscard]] double white() const { return bytes == 2 && kind != Kind::real ? 65535 : 255; }
};

/// Stored numbers at even distances.
struct SampleRun {
  const char* first;
  std::size_t count;
  std::size_t stride;  ///< In bytes.
  SampleType type;
};

void unpack(const SampleRun& run, double* values);

/// An unpainted picture that holds such samples without loss. Throws InputError if it cannot fit.
Picture picture_for(const SampleType& type, std::int64_t width, std::int64_t height, int colours);

/// Paints one colour of a picture from picture_for(), from the pixel with this number on.
void unpack(const SampleRun& run, Picture& picture, int colour, std::size_t pixel);

/// Likewise all its colours, which lie side by side from each of the run's places on.
void unpack_pixels(SampleRun run, Picture& picture, std::size_t pixel);

}  // namespace retina
