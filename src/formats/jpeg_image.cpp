#include <algorithm>
#include <csetjmp>
#include <cstdio>

#include "formats/image_formats.hpp"

// After <cstdio>, which it needs and does not include.
#include <jerror.h>
#include <jpeglib.h>

namespace retina {
namespace {

/// libjpeg reports a fault by a jump, so what needs freeing is made before decode() starts.
class JpegDecoder {
 public:
  JpegDecoder() {
    jpeg_.err = jpeg_std_error(&errors_);
    jpeg_.client_data = &escape_;
    errors_.error_exit = give_up;
    errors_.emit_message = judge;
  }
  JpegDecoder(const JpegDecoder&) = delete;
  JpegDecoder& operator=(const JpegDecoder&) = delete;
  ~JpegDecoder() { jpeg_destroy_decompress(&jpeg_); }

  /// Returns false if the file is damaged.
  bool decode(std::string_view bytes, Picture& picture) {
    const std::size_t width = picture.width;
    const std::size_t colours = picture.colours;
    row_.resize(width * colours);
    if (setjmp(escape_) != 0) return false;
    jpeg_create_decompress(&jpeg_);
    jpeg_mem_src(&jpeg_, reinterpret_cast<const unsigned char*>(bytes.data()), bytes.size());
    jpeg_read_header(&jpeg_, TRUE);
    jpeg_calc_output_dimensions(&jpeg_);
    if (jpeg_.output_width != width || jpeg_.output_components != picture.colours ||
        static_cast<int>(jpeg_.output_height) != picture.height)
      return false;
    jpeg_start_decompress(&jpeg_);
    for (int y = 0; y < picture.height; ++y) {
      auto* row = reinterpret_cast<JSAMPROW>(row_.data());
      if (jpeg_read_scanlines(&jpeg_, &row, 1) != 1) return false;
      unpack_pixels({row_.data(), width, colours, {}}, picture, y * width);
    }
    jpeg_finish_decompress(&jpeg_);
    return true;
  }

 private:
  [[noreturn]] static void give_up(j_common_ptr jpeg) {
    std::longjmp(*static_cast<std::jmp_buf*>(jpeg->client_data), 1);
  }

  /// After most warnings the library goes on with pixels that it makes up. Sound files from
  /// cameras give the others.
  static void judge(j_common_ptr jpeg, int level) {
    const int code = jpeg->err->msg_code;
    if (level < 0 && code != JWRN_EXTRANEOUS_DATA && code != JWRN_JFIF_MAJOR &&
        code != JWRN_NOT_SEQUENTIAL)
      give_up(jpeg);
  }

  jpeg_decompress_struct jpeg_{};
  jpeg_error_mgr errors_{};
  std::jmp_buf escape_{};
  std::string row_;
};

Picture decode_jpeg(const BinaryInput& file, const ImageHeader& header) {
  Picture picture = picture_for({}, header.width, header.height, header.colours);
  if (!JpegDecoder().decode(file.up_to(0, file.size()), picture)) file.reject_as_damaged();
  return picture;
}

}  // namespace

ImageHeader jpeg_header(const BinaryInput& file) {
  ImageHeader header{.open = open_picture<decode_jpeg>};
  std::int64_t at = 2;
  for (std::int64_t marker = 0; (marker = file.big_endian(at, 2)) != 0xFFDA;) {
    const bool starts_frame =
        marker >> 4 == 0xFFC && marker != 0xFFC4 && marker != 0xFFC8 && marker != 0xFFCC;
    if (starts_frame) {
      header.height = file.big_endian(at + 5, 2);
      header.width = file.big_endian(at + 7, 2);
      const std::int64_t channels = file.big_endian(at + 9, 1);
      if (channels == 4) file.reject("it is CMYK; save it as RGB");
      header.colours = channels == 1 ? 1 : 3;
    }
    at += marker == 0xFFFF ? 1 : 2 + file.big_endian(at + 2, 2);
  }
  check_frame_size(file, header);
  // Cameras may append other data after the mark of the end.
  constexpr std::int64_t piece = 1 << 16;
  for (std::int64_t end = file.size(); end > at; end -= piece) {
    if (file.up_to(std::max(end - piece, at), piece + 1).find("\xFF\xD9") != std::string::npos)
      return header;
  }
  file.reject_as_cut_short();
}

}  // namespace retina
