#include <fmt/core.h>
#include <tiffio.h>

#include <algorithm>
#include <bit>
#include <memory>
#include <mutex>

#include "core/text.hpp"
#include "formats/image_formats.hpp"

namespace retina {
namespace {

/// An open file, at one of its frames.
class Tiff {
 public:
  explicit Tiff(const BinaryInput& file) : file_(file), tiff_(nullptr, TIFFClose) {
    static std::once_flag silenced;
    std::call_once(silenced, [] {
      TIFFSetErrorHandler(nullptr);
      TIFFSetWarningHandler(nullptr);
    });
    tiff_.reset(TIFFOpen(file.path().c_str(), "rm"));  // Not mapped, as it may exceed memory.
    require(tiff_ != nullptr);
    if (is_thumbnail() && !turn_page())
      file.reject("it shows only a thumbnail; save it as a plain TIFF");
    frame_ = 0;
  }

  /// Goes to the next page that is a frame. Returns false if there is none.
  bool turn_page() {
    do {
      if (TIFFLastDirectory(get()) != 0) return false;
      require(TIFFReadDirectory(get()) != 0);
    } while (is_thumbnail());
    ++frame_;
    return true;
  }

  [[nodiscard]] std::int64_t frame() const { return frame_; }

  /// How many frames ImageJ says there are. Past 4 GB it gives only the first a page.
  [[nodiscard]] double frames_in_description() const {
    const char* const text = tag<const char*>(TIFFTAG_IMAGEDESCRIPTION);
    std::string_view words = text ? text : "";
    constexpr std::string_view key = "\nimages=";
    if (!words.starts_with("ImageJ=") || words.find(key) == std::string_view::npos) return 0;
    words.remove_prefix(words.find(key) + key.size());
    return parse_number(words.substr(0, words.find('\n'))).value_or(0);
  }

  /// Checks that the page can be read.
  [[nodiscard]] ImageHeader page_header() const {
    const int format = tag(TIFFTAG_SAMPLEFORMAT);
    SampleType type{.bytes = std::max(bits() / 8, 1),
                    .big_endian = std::endian::native == std::endian::big};
    if (format == SAMPLEFORMAT_INT) type.kind = SampleType::Kind::signed_integer;
    if (format == SAMPLEFORMAT_IEEEFP) type.kind = SampleType::Kind::real;
    ImageHeader header{.width = tag<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
                       .height = tag<std::uint32_t>(TIFFTAG_IMAGELENGTH),
                       .white = type.white(),
                       .type = type,
                       .colours = photometric() <= PHOTOMETRIC_MINISBLACK ? 1 : 3};
    check_frame_size(file_, header);
    const bool is_inverted = photometric() == PHOTOMETRIC_MINISWHITE;
    const bool is_readable =
        holds_plain_samples()
            ? bits() % 8 == 0 && type.is_known() && format <= SAMPLEFORMAT_VOID &&
                  (channels() == header.colours || channels() == header.colours + 1) &&
                  (!is_inverted || (format == SAMPLEFORMAT_UINT && type.bytes <= 2))
            : type.is_byte() && bits() <= 8 && channels() <= 5;
    if (!is_readable) {
      file_.reject(fmt::format(
          "it is a rare kind of TIFF, with {} channels of {} bits; save it as grey or RGB, with 8, "
          "16 or 32 bits",
          channels(), bits()));
    }
    check_blocks(header.width * header.height);
    return header;
  }

  [[nodiscard]] Picture picture(const ImageHeader& page) const {
    Picture picture = picture_for(page.type, page.width, page.height, page.colours);
    if (!holds_plain_samples()) {
      read_as_colours(picture);
      return picture;
    }
    read_blocks(page.type, picture);
    if (photometric() != PHOTOMETRIC_MINISWHITE) return picture;
    for (std::size_t i = 0; i < picture.size(); ++i) {
      if (page.type.is_byte()) {
        picture.samples<std::uint8_t>()[i] ^= 255;
      } else {
        picture.samples()[i] = page.white - picture.samples()[i];
      }
    }
    return picture;
  }

 private:
  [[nodiscard]] TIFF* get() const { return tiff_.get(); }

  void require(bool condition) const {
    if (!condition) file_.reject_as_damaged();
  }

  template <class Value = std::uint16_t>
  [[nodiscard]] Value tag(std::uint32_t name, Value value = {}) const {
    TIFFGetFieldDefaulted(get(), name, &value);
    return value;
  }

  [[nodiscard]] int bits() const { return tag(TIFFTAG_BITSPERSAMPLE); }
  [[nodiscard]] int channels() const { return tag(TIFFTAG_SAMPLESPERPIXEL); }
  [[nodiscard]] bool is_thumbnail() const {
    return (tag<std::uint32_t>(TIFFTAG_SUBFILETYPE) & FILETYPE_REDUCEDIMAGE) != 0;
  }
  [[nodiscard]] bool is_tiled() const { return TIFFIsTiled(get()) != 0; }
  [[nodiscard]] int photometric() const {
    return tag<std::uint16_t>(TIFFTAG_PHOTOMETRIC,
                              channels() < 3 ? PHOTOMETRIC_MINISBLACK : PHOTOMETRIC_RGB);
  }

  /// As against a palette, another colour space, or several pixels to a byte.
  [[nodiscard]] bool holds_plain_samples() const {
    return photometric() <= PHOTOMETRIC_RGB && bits() >= 8;
  }

  /// The size of a tile or a strip.
  [[nodiscard]] std::pair<std::size_t, std::size_t> block_size() const {
    if (is_tiled())
      return {tag<std::uint32_t>(TIFFTAG_TILEWIDTH), tag<std::uint32_t>(TIFFTAG_TILELENGTH)};
    return {tag<std::uint32_t>(TIFFTAG_IMAGEWIDTH),
            std::min(tag<std::uint32_t>(TIFFTAG_ROWSPERSTRIP),
                     tag<std::uint32_t>(TIFFTAG_IMAGELENGTH))};
  }

  void check_blocks(std::size_t pixels) const {
    const auto [width, height] = block_size();
    // A tile may be larger than a small picture, but not without bounds.
    require(width > 0 && height > 0 &&
            width * height <= std::max(4 * pixels, std::size_t{1} << 24));
    const std::uint64_t size = file_.size();
    const std::uint32_t blocks = (is_tiled() ? TIFFNumberOfTiles : TIFFNumberOfStrips)(get());
    for (std::uint32_t block = 0; block < blocks; ++block) {
      const std::uint64_t bytes = TIFFGetStrileByteCount(get(), block);
      require(bytes > 0 && bytes <= size && TIFFGetStrileOffset(get(), block) <= size - bytes);
    }
  }

  void read_blocks(const SampleType& type, Picture& picture) const {
    const auto [block_width, block_height] = block_size();
    const std::size_t width = picture.width;
    const std::size_t height = picture.height;
    const bool has_planes = tag(TIFFTAG_PLANARCONFIG) == PLANARCONFIG_SEPARATE;
    const std::size_t pixel_bytes = std::size_t{1} * (has_planes ? 1 : channels()) * type.bytes;
    const std::size_t row_bytes = block_width * pixel_bytes;
    const auto block = std::make_unique_for_overwrite<char[]>(block_height * row_bytes);
    for (int plane = 0; plane < (has_planes ? picture.colours : 1); ++plane) {
      for (std::size_t top = 0; top < height; top += block_height) {
        const std::size_t rows = std::min(block_height, height - top);
        for (std::size_t left = 0; left < width; left += block_width) {
          read_block(left, top, plane,
                     {block.get(), (is_tiled() ? block_height : rows) * row_bytes});
          for (std::size_t y = 0; y < rows; ++y) {
            const SampleRun run{&block[y * row_bytes], std::min(block_width, width - left),
                                pixel_bytes, type};
            const std::size_t pixel = (top + y) * width + left;
            has_planes ? unpack(run, picture, plane, pixel) : unpack_pixels(run, picture, pixel);
          }
        }
      }
    }
  }

  void read_block(std::uint32_t left, std::uint32_t top, int plane, std::span<char> bytes) const {
    const std::uint32_t block = is_tiled() ? TIFFComputeTile(get(), left, top, 0, plane)
                                           : TIFFComputeStrip(get(), top, plane);
    require((is_tiled() ? TIFFReadEncodedTile : TIFFReadEncodedStrip)(
                get(), block, bytes.data(), std::ssize(bytes)) == std::ssize(bytes));
  }

  void read_as_colours(Picture& picture) const {
    const auto raster = std::make_unique_for_overwrite<std::uint32_t[]>(picture.pixels());
    // Asking for the file's own orientation leaves the rows as they are stored.
    require(TIFFReadRGBAImageOriented(get(), picture.width, picture.height, raster.get(),
                                      tag(TIFFTAG_ORIENTATION), 1) != 0);
    for (int colour = 0; colour < picture.colours; ++colour) {
      for (std::size_t i = 0; i < picture.pixels(); ++i)
        picture.samples<std::uint8_t>()[picture.start_of(colour) + i] = raster[i] >> (8 * colour);
    }
  }

  const BinaryInput& file_;
  std::unique_ptr<TIFF, void (*)(TIFF*)> tiff_;
  std::int64_t frame_ = 0;
};

bool is_alike(const ImageHeader& a, const ImageHeader& b) {
  return a.width == b.width && a.height == b.height && a.type.kind == b.type.kind &&
         a.type.bytes == b.type.bytes;
}

/// The file stays open, since the way to a page leads through all those before it.
Decoder open_tiff(const BinaryInput& file, const ImageHeader& header) {
  return [&, tiff = std::make_shared<Tiff>(file)](std::int64_t frame) mutable {
    if (frame < tiff->frame()) tiff = std::make_shared<Tiff>(file);
    while (tiff->frame() < frame) {
      if (!tiff->turn_page()) file.reject_as_cut_short();
    }
    const ImageHeader page = tiff->page_header();
    if (!is_alike(page, header)) file.reject("it has changed during the run");
    return tiff->picture(page);
  };
}

}  // namespace

ImageHeader tiff_header(const BinaryInput& file) {
  Tiff tiff(file);
  const double described = tiff.frames_in_description();
  ImageHeader header = tiff.page_header();
  header.open = open_tiff;
  for (; tiff.turn_page(); ++header.frames) {
    if (const ImageHeader page = tiff.page_header(); !is_alike(page, header)) {
      file.reject(fmt::format(
          "page {} (from 0) is {} x {} with {} bits, and differs in size or type from the first",
          header.frames, page.width, page.height, 8 * page.type.bytes));
    }
  }
  if (described > static_cast<double>(header.frames)) {
    file.reject(fmt::format(
        "it has pages for {} of its {} frames; save it as BigTIFF, or as an image sequence",
        header.frames, described));
  }
  return header;
}

}  // namespace retina
