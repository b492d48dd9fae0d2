#include "formats/image_header.hpp"

#include <fmt/core.h>
#include <tiffio.h>

#include <algorithm>
#include <array>
#include <cerrno>
#include <cmath>
#include <fstream>
#include <map>
#include <memory>
#include <sstream>
#include <system_error>
#include <utility>

#include "core/error.hpp"
#include "core/grid.hpp"
#include "core/text.hpp"
#include "formats/npy_header.hpp"

namespace retina {
namespace {

using SampleType = SampleLayout::Type;
constexpr const char* truncated = "the file is cut short";

class ImageFile {
 public:
  explicit ImageFile(const std::filesystem::path& path)
      : path_(path), stream_(path, std::ios::binary) {
    if (!stream_) reject(std::generic_category().message(errno));
    size_ = stream_.seekg(0, std::ios::end).tellg();
  }

  [[noreturn]] void reject(const std::string& cause) const { reject_image(path_, cause); }
  [[nodiscard]] std::int64_t size() const { return size_; }

  /// Up to `count` bytes.
  std::string bytes(std::int64_t at, std::int64_t count) {
    std::string part(std::clamp<std::int64_t>(size_ - at, 0, count), '\0');
    stream_.seekg(at).read(part.data(), static_cast<std::streamsize>(part.size()));
    return part;
  }

  std::int64_t integer(std::int64_t at, int count, bool big_endian = true) {
    if (at + count > size_) reject(truncated);
    std::string part = bytes(at, count);
    if (!big_endian) std::ranges::reverse(part);
    std::int64_t value = 0;
    for (const unsigned char byte : part) value = value * 256 + byte;
    return value;
  }

 private:
  const std::filesystem::path& path_;
  std::ifstream stream_;
  std::int64_t size_ = 0;
};

ImageHeader png_header(ImageFile& file) {
  constexpr std::int64_t tail = 4096;
  if (file.bytes(std::max<std::int64_t>(file.size() - tail, 0), tail).find("IEND") ==
      std::string::npos) {
    file.reject(truncated);
  }
  return {.format = ImageFormat::png,
          .width = file.integer(16, 4),
          .height = file.integer(20, 4),
          .white = file.integer(24, 1) == 16 ? 65535.0 : 255.0};
}

ImageHeader jpeg_header(ImageFile& file) {
  ImageHeader header{.format = ImageFormat::jpeg};
  std::int64_t at = 2;
  for (std::int64_t marker = 0; (marker = file.integer(at, 2)) != 0xFFDA;) {
    const bool starts_frame =
        marker >> 4 == 0xFFC && marker != 0xFFC4 && marker != 0xFFC8 && marker != 0xFFCC;
    if (starts_frame) {
      header.height = file.integer(at + 5, 2);
      header.width = file.integer(at + 7, 2);
      if (file.integer(at + 9, 1) == 4) file.reject("it is CMYK; save it as RGB");
    }
    at += marker == 0xFFFF ? 1 : 2 + file.integer(at + 2, 2);
  }
  // The decoder would fill a missing end with grey. Cameras may append other data after the end.
  constexpr std::int64_t piece = 1 << 16;
  for (std::int64_t end = file.size(); end > at; end -= piece) {
    if (file.bytes(std::max(end - piece, at), piece + 1).find("\xFF\xD9") != std::string::npos)
      return header;
  }
  file.reject(truncated);
}

ImageHeader bmp_header(ImageFile& file) {
  const auto field = [&](int at, int count) { return file.integer(at, count, false); };
  const ImageHeader header{
      .format = ImageFormat::bmp,
      .width = field(18, 4),
      .height = std::abs(std::int64_t{static_cast<std::int32_t>(field(22, 4))})};
  const double row_bytes = std::ceil(static_cast<double>(header.width * field(28, 2)) / 32) * 4;
  if (field(30, 4) != 0 && (field(30, 4) != 3 || field(28, 2) != 32))
    file.reject("it is a compressed BMP; save it as PNG");
  if (row_bytes * static_cast<double>(header.height) >
      static_cast<double>(file.size() - field(10, 4)))
    file.reject(truncated);
  return header;
}

ImageHeader tiff_header(const std::filesystem::path& path, const ImageFile& file) {
  TIFFSetErrorHandler(nullptr);
  TIFFSetWarningHandler(nullptr);
  const std::unique_ptr<TIFF, void (*)(TIFF*)> tiff(TIFFOpen(path.c_str(), "r"), TIFFClose);
  if (!tiff) file.reject("it is damaged or cut short");
  std::uint32_t width = 0;
  std::uint32_t height = 0;
  std::uint16_t bits = 0;
  TIFFGetField(tiff.get(), TIFFTAG_IMAGEWIDTH, &width);
  TIFFGetField(tiff.get(), TIFFTAG_IMAGELENGTH, &height);
  TIFFGetFieldDefaulted(tiff.get(), TIFFTAG_BITSPERSAMPLE, &bits);
  return {.format = ImageFormat::tiff,
          .width = width,
          .height = height,
          .frames = TIFFNumberOfDirectories(tiff.get()),
          .white = bits == 16 ? 65535.0 : 255.0};
}

ImageHeader pnm_header(ImageFile& file) {
  const std::optional<ImageHeader> header = parse_pnm_header(file.bytes(0, 1 << 16));
  if (!header) file.reject("its header is damaged");
  return *header;
}

ImageHeader inr_header(ImageFile& file) {
  const std::string text = file.bytes(0, 1 << 16);
  const std::size_t end = text.find("##}\n");
  if (end == std::string::npos) file.reject("its header has no end");
  std::map<std::string, std::string> fields;
  std::istringstream lines(text.substr(0, end));
  for (std::string key, value; std::getline(lines, key, '=') && std::getline(lines, value);) {
    fields[key.substr(key.find_last_of(" \n") + 1)] = lower_case(value);
  }
  const auto count = [&](const char* key, double otherwise) {
    const std::string& value = fields[key];
    const double number =
        value.empty() ? otherwise : parse_number(value.substr(0, value.find(' '))).value_or(0);
    if (number < 1 || number > 1e12)
      file.reject(fmt::format("{} in its header is '{}'", key, value));
    return static_cast<std::int64_t>(number);
  };
  const std::string type = fields["TYPE"];
  const std::int64_t bits = count("PIXSIZE", 0);
  const std::int64_t colours = count("VDIM", 1);
  const bool real = type.starts_with("float") || type.starts_with("double");
  const bool whole = type.find("fixed") != std::string::npos &&
                     (bits == 8 || bits == 16 || bits == 32 || bits == 64);
  if (!whole && (!real || (bits != 32 && bits != 64)))
    file.reject(fmt::format("it holds samples of an unknown type, '{}' with {} bits", type, bits));
  if (colours != 1 && colours != 3)
    file.reject(fmt::format("VDIM is {}, but must be 1 or 3", colours));
  const SampleType integer =
      type.starts_with("unsigned") ? SampleType::unsigned_integer : SampleType::signed_integer;
  return {.format = ImageFormat::inr,
          .width = count("XDIM", 0),
          .height = count("YDIM", 0),
          .frames = count("ZDIM", 1),
          .white = bits == 16 ? 65535.0 : 255.0,
          .samples = {.type = real ? SampleType::real : integer,
                      .bytes = static_cast<int>(bits / 8),
                      .colours = static_cast<int>(colours),
                      .big_endian =
                          fields["CPU"].starts_with("sun") || fields["CPU"].starts_with("sgi"),
                      .offset = static_cast<std::int64_t>(end) + 4},
          .is_movie = true};
}

ImageHeader header_by_contents(const std::filesystem::path& path, ImageFile& file) {
  const std::string magic = file.bytes(0, 9);
  if (magic.starts_with("\x89PNG")) return png_header(file);
  if (magic.starts_with("\xFF\xD8")) return jpeg_header(file);
  if (magic.starts_with("BM")) return bmp_header(file);
  if (magic.starts_with("II") || magic.starts_with("MM")) return tiff_header(path, file);
  if (magic.starts_with("#INRIMAGE")) return inr_header(file);
  if (magic.starts_with("\x93NUMPY")) return npy_frames_header(path);
  for (const char* kind : {"P2", "P3", "P5", "P6"}) {
    if (magic.starts_with(kind)) return pnm_header(file);
  }
  file.reject(magic.empty() ? "the file is empty"
                            : "it is not PNG, PGM, PPM, JPEG, BMP, TIFF, INR or npy");
}

}  // namespace

std::optional<ImageHeader> parse_pnm_header(const std::string& text) {
  std::size_t at = 2;
  std::array<std::int64_t, 3> numbers{};
  for (std::int64_t& number : numbers) {
    while ((at = text.find_first_not_of(" \t\r\n", at)) < text.size() && text[at] == '#')
      at = text.find('\n', at);
    const std::size_t end = text.find_first_not_of("0123456789", at);
    if (end == std::string::npos || end == at || end - at > 9) return std::nullopt;
    number = std::stoll(text.substr(at, end - at));
    at = end;
  }
  const auto [width, height, white] = numbers;
  return ImageHeader{
      .format = ImageFormat::pnm,
      .width = width,
      .height = height,
      .white = static_cast<double>(white),
      .samples = {.type = text[1] < '5' ? SampleType::text : SampleType::unsigned_integer,
                  .bytes = white > 255 && text[1] >= '5' ? 2 : 1,
                  .colours = text[1] == '3' || text[1] == '6' ? 3 : 1,
                  .big_endian = true,
                  .offset = static_cast<std::int64_t>(at) + 1}};
}

void reject_image(const std::filesystem::path& path, const std::string& cause) {
  throw InputError(fmt::format("cannot read the image '{}': {}", path.string(), cause));
}

ImageHeader read_image_header(const std::filesystem::path& path) {
  ImageFile file(path);
  const ImageHeader header = header_by_contents(path, file);
  check_frame_size(static_cast<double>(header.width), static_cast<double>(header.height),
                   "'" + path.string() + "'");
  if (header.format == ImageFormat::pnm || header.format == ImageFormat::inr) {
    const std::int64_t frame_bytes =
        header.width * header.height * header.samples.colours * header.samples.bytes;
    if ((file.size() - header.samples.offset) / frame_bytes < header.frames) file.reject(truncated);
  }
  return header;
}

}  // namespace retina
