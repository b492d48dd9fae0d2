#include "formats/samples.hpp"

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstring>

#include "core/memory.hpp"

namespace retina {
namespace {

/// IEEE 754 binary16.
struct Half {
  std::uint16_t bits;

  explicit operator double() const {
    const int exponent = (bits >> 10) & 31;
    const int fraction = bits & 1023;
    double size = std::ldexp(exponent == 0 ? 2 * fraction : 1024 + fraction, exponent - 25);
    if (exponent == 31) size = fraction == 0 ? HUGE_VAL : std::nan("");
    return bits >> 15 == 0 ? size : -size;
  }
};

template <class Sample>
void unpack_as(const SampleRun& run, double* values) {
  const bool reversed = run.type.big_endian != (std::endian::native == std::endian::big);
  const char* stored = run.first;
  for (std::size_t i = 0, count = run.count, stride = run.stride; i < count; ++i) {
    std::array<char, sizeof(Sample)> bytes;
    std::memcpy(bytes.data(), stored + i * stride, sizeof(Sample));
    if (reversed) std::ranges::reverse(bytes);
    values[i] = static_cast<double>(std::bit_cast<Sample>(bytes));
  }
}

}  // namespace

void unpack(const SampleRun& run, double* values) {
  using BySize = std::array<void (*)(const SampleRun&, double*), 4>;
  static constexpr std::array<BySize, 3> by_kind{
      BySize{unpack_as<std::uint8_t>, unpack_as<std::uint16_t>, unpack_as<std::uint32_t>,
             unpack_as<std::uint64_t>},
      BySize{unpack_as<std::int8_t>, unpack_as<std::int16_t>, unpack_as<std::int32_t>,
             unpack_as<std::int64_t>},
      BySize{nullptr, unpack_as<Half>, unpack_as<float>, unpack_as<double>}};
  by_kind.at(static_cast<std::size_t>(run.type.kind))
      .at(std::countr_zero(static_cast<unsigned>(run.type.bytes)))(run, values);
}

Picture picture_for(const SampleType& type, std::int64_t width, std::int64_t height, int colours) {
  constexpr double worth_asking = 1e8;
  // Decoders hold the stored samples too.
  const double bytes =
      static_cast<double>(width * height * colours) * (type.bytes + (type.is_byte() ? 1 : 8));
  if (bytes > worth_asking) check_memory_need(bytes);
  Picture picture =
      (type.is_byte() ? Picture::unpainted<std::uint8_t>
                      : Picture::unpainted<double>)(static_cast<int>(width),
                                                    static_cast<int>(height), colours);
  picture.white = type.white();
  return picture;
}

void unpack(const SampleRun& run, Picture& picture, int colour, std::size_t pixel) {
  const std::size_t start = picture.start_of(colour) + pixel;
  if (!run.type.is_byte()) return unpack(run, picture.samples() + start);
  std::uint8_t* const values = picture.samples<std::uint8_t>() + start;
  const char* const stored = run.first;
  if (run.stride == 1) {
    std::memcpy(values, stored, run.count);
    return;
  }
  for (std::size_t i = 0, count = run.count, stride = run.stride; i < count; ++i)
    values[i] = stored[i * stride];
}

void unpack_pixels(SampleRun run, Picture& picture, std::size_t pixel) {
  for (int colour = 0; colour < picture.colours; ++colour, run.first += run.type.bytes)
    unpack(run, picture, colour, pixel);
}

}  // namespace retina
