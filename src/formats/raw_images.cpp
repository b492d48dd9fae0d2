#include <algorithm>
#include <array>
#include <bit>
#include <cstring>
#include <fstream>
#include <sstream>
#include <vector>

#include "formats/image_decoding.hpp"

namespace retina {
namespace {

using SampleType = SampleLayout::Type;

template <class Sample, class Held = double>
void read_samples(std::istream& stream, bool big_endian, Picture& picture) {
  using Bytes = std::array<char, sizeof(Sample)>;
  const bool reversed = big_endian != (std::endian::native == std::endian::big);
  std::vector<Bytes> row(static_cast<std::size_t>(picture.width) * picture.colours);
  for (int y = 0; y < picture.height; ++y) {
    stream.read(row.front().data(), static_cast<std::streamsize>(row.size() * sizeof(Sample)));
    if (reversed) std::ranges::for_each(row, std::ranges::reverse);
    const Bytes* const stored = row.data();
    for (int colour = 0, colours = picture.colours, width = picture.width; colour < colours;
         ++colour) {
      Held* const cells = &picture.at<Held>(0, y, colour);
      for (int x = 0; x < width; ++x)
        cells[x] = static_cast<Held>(std::bit_cast<Sample>(stored[x * colours + colour]));
    }
  }
}

template <class Signed>
void read_integers(std::istream& stream, const SampleLayout& samples, Picture& picture) {
  if (samples.type == SampleType::signed_integer) {
    read_samples<Signed>(stream, samples.big_endian, picture);
  } else {
    read_samples<std::make_unsigned_t<Signed>>(stream, samples.big_endian, picture);
  }
}

void read_text(std::istream& stream, Picture& picture) {
  for (std::size_t i = 0; i < picture.size() && stream; ++i) {
    for (std::string comment; (stream >> std::ws).peek() == '#';) std::getline(stream, comment);
    int value = 0;
    stream >> value;
    picture.samples()[i % picture.colours * picture.pixels() + i / picture.colours] = value;
  }
}

/// A frame's samples in the usual order, from a file in which the frames are interleaved.
std::string gather_frame(std::istream& file, const ImageHeader& header, std::int64_t frame) {
  const SampleLayout& samples = header.samples;
  const std::int64_t count = header.width * header.height * samples.colours;
  const std::int64_t gap = (header.frames - 1) * samples.bytes;
  std::string bytes(count * samples.bytes, 0);
  file.seekg(samples.offset + frame * samples.bytes);
  for (std::int64_t i = 0; i < count; ++i) {
    if (i > 0 && gap > 4096) file.seekg(gap, std::ios::cur);
    if (i > 0 && gap <= 4096) file.ignore(gap);
    const std::int64_t pixel = i % header.height * header.width + i / header.height % header.width;
    file.read(&bytes[(pixel * samples.colours + i / header.height / header.width) * samples.bytes],
              samples.bytes);
  }
  return file ? bytes : "";
}

}  // namespace

Picture read_raw_image(const std::filesystem::path& path, const ImageHeader& header,
                       std::int64_t frame) {
  const SampleLayout& samples = header.samples;
  const bool has_bytes = samples.type == SampleType::unsigned_integer && samples.bytes == 1;
  Picture picture =
      (has_bytes ? Picture::unpainted<std::uint8_t>
                 : Picture::unpainted<double>)(static_cast<int>(header.width),
                                               static_cast<int>(header.height), samples.colours);
  picture.white = header.white;
  std::ifstream file(path, std::ios::binary);
  std::istringstream gathered(samples.first_index_fastest ? gather_frame(file, header, frame) : "");
  file.seekg(samples.offset + frame * static_cast<std::int64_t>(picture.size()) * samples.bytes);
  std::istream& stream = samples.first_index_fastest ? static_cast<std::istream&>(gathered) : file;
  if (has_bytes) {
    read_samples<std::uint8_t, std::uint8_t>(stream, false, picture);
  } else if (samples.type == SampleType::text) {
    read_text(stream, picture);
  } else if (samples.type == SampleType::real) {
    (samples.bytes == 4 ? read_samples<float> : read_samples<double>)(stream, samples.big_endian,
                                                                      picture);
  } else {
    constexpr std::array by_size{read_integers<std::int8_t>, read_integers<std::int16_t>,
                                 read_integers<std::int32_t>, read_integers<std::int64_t>};
    by_size.at(std::countr_zero(static_cast<unsigned>(samples.bytes)))(stream, samples, picture);
  }
  if (!stream) reject_image(path, "it is damaged or cut short");
  return picture;
}

}  // namespace retina
