#include <png.h>

#include <algorithm>
#include <memory>
#include <new>

#include "formats/image_formats.hpp"

namespace retina {
namespace {

/// libpng reports a fault by a jump, so what needs freeing is made before decode() starts.
class PngDecoder {
 public:
  explicit PngDecoder(std::string_view bytes)
      : rest_(bytes),
        // Its warnings are about colour profiles and the like, which are not used.
        png_(png_create_read_struct(
            PNG_LIBPNG_VER_STRING, nullptr,
            [](png_structp png, png_const_charp /*cause*/) { png_longjmp(png, 1); },
            [](png_structp /*png*/, png_const_charp /*warning*/) {})),
        info_(png_create_info_struct(png_)) {
    if (!info_) throw std::bad_alloc();
    png_set_read_fn(png_, &rest_, take);
  }
  PngDecoder(const PngDecoder&) = delete;
  PngDecoder& operator=(const PngDecoder&) = delete;
  ~PngDecoder() { png_destroy_read_struct(&png_, &info_, nullptr); }

  /// Fills `rows` with grey or RGB samples of 8 or 16 bits. Returns false if the file is damaged.
  bool decode(char* rows, std::size_t row_bytes, std::size_t height) {
    if (setjmp(png_jmpbuf(png_)) != 0) return false;
    png_set_keep_unknown_chunks(png_, PNG_HANDLE_CHUNK_NEVER, nullptr, -1);
    png_read_info(png_, info_);
    png_set_expand(png_);
    png_set_strip_alpha(png_);
    const int passes = png_set_interlace_handling(png_);
    png_read_update_info(png_, info_);
    if (png_get_rowbytes(png_, info_) != row_bytes || png_get_image_height(png_, info_) != height)
      return false;
    for (std::size_t row = 0; row < passes * height; ++row)
      png_read_row(png_, reinterpret_cast<png_bytep>(rows + row % height * row_bytes), nullptr);
    png_read_end(png_, nullptr);
    return true;
  }

 private:
  static void take(png_structp png, png_bytep bytes, std::size_t count) {
    std::string_view& rest = *static_cast<std::string_view*>(png_get_io_ptr(png));
    if (count > rest.size()) png_error(png, "");
    rest.remove_prefix(rest.copy(reinterpret_cast<char*>(bytes), count));
  }

  std::string_view rest_;
  png_structp png_;
  png_infop info_;
};

Picture decode_png(const BinaryInput& file, const ImageHeader& header) {
  Picture picture = picture_for(header.type, header.width, header.height, header.colours);
  const std::string bytes = file.up_to(0, file.size());
  const auto rows = std::make_unique_for_overwrite<char[]>(header.frame_bytes());
  const std::size_t pixel_bytes = std::size_t{1} * header.colours * header.type.bytes;
  if (!PngDecoder(bytes).decode(rows.get(), header.width * pixel_bytes, header.height))
    file.reject_as_damaged();
  unpack_pixels({rows.get(), picture.pixels(), pixel_bytes, header.type}, picture, 0);
  return picture;
}

}  // namespace

ImageHeader png_header(const BinaryInput& file) {
  constexpr std::int64_t tail = 4096;
  if (file.up_to(std::max<std::int64_t>(file.size() - tail, 0), tail).find("IEND") ==
      std::string::npos)
    file.reject_as_cut_short();
  const std::int64_t bits = file.big_endian(24, 1);
  const SampleType type{.bytes = bits == 16 ? 2 : 1, .big_endian = true};
  ImageHeader header{.open = open_picture<decode_png>,
                     .width = file.big_endian(16, 4),
                     .height = file.big_endian(20, 4),
                     .white = type.white(),
                     .type = type,
                     .colours = (file.big_endian(25, 1) & PNG_COLOR_MASK_COLOR) != 0 ? 3 : 1};
  check_frame_size(file, header);
  constexpr std::int64_t best_compression = 1032;  // Of the deflate method.
  if (header.width * header.height * bits / 8 / best_compression > file.size())
    file.reject_as_damaged();
  return header;
}

}  // namespace retina
