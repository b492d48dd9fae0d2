#include "figures/font.hpp"

#include <bit>
#include <cmath>

#include "core/text.hpp"
#include "figures/paint.hpp"

#define STBTT_STATIC
#define STB_TRUETYPE_IMPLEMENTATION
#include <stb_truetype.h>

// The font file becomes part of the program, so that figures look the same on every machine.
asm(".pushsection .rodata\n"
    ".balign 16\n"
    ".globl retina_font_file\n"
    ".hidden retina_font_file\n"
    "retina_font_file:\n"
    ".incbin \"" RETINA_FONT_FILE
    "\"\n"
    ".popsection");
extern "C" const unsigned char retina_font_file[];  // NOLINT(modernize-avoid-c-arrays)

namespace retina {
namespace {

const stbtt_fontinfo* face() {
  static const stbtt_fontinfo info = [] {
    stbtt_fontinfo parsed{};
    stbtt_InitFont(&parsed, retina_font_file, 0);
    return parsed;
  }();
  return &info;
}

/// Removes the first character. Control characters give a space, and malformed ones U+FFFD.
int take_character(std::string_view& text) {
  const auto lead = static_cast<unsigned char>(text.front());
  const int length = std::countl_one(lead);
  text.remove_prefix(1);
  if (length == 0) return lead < ' ' || lead == 0x7F ? ' ' : lead;
  if (length == 1 || length > 4) return 0xFFFD;
  int code = lead & (0x7F >> length);
  for (int i = 1; i < length; ++i) {
    if (text.empty() || !is_continuation_byte(text.front())) return 0xFFFD;
    code = code << 6 | (text.front() & 0x3F);
    text.remove_prefix(1);
  }
  return code;
}

/// Steps along a line of text.
struct Pen {
  std::string_view rest;
  float scale;
  int glyph = 0;
  float start = 0;  ///< Of `glyph`, in pixels.
  float end = 0;

  Pen(std::string_view text, int size)
      : rest(text), scale(stbtt_ScaleForMappingEmToPixels(face(), static_cast<float>(size))) {}

  bool advance() {
    if (rest.empty()) return false;
    const int previous = glyph;
    glyph = stbtt_FindGlyphIndex(face(), take_character(rest));
    int step = 0;
    stbtt_GetGlyphHMetrics(face(), glyph, &step, nullptr);
    start = end + scale * static_cast<float>(stbtt_GetGlyphKernAdvance(face(), previous, glyph));
    end = start + scale * static_cast<float>(step);
    return true;
  }
};

/// Calls put(along, down, share) for each pixel, counted from the text's left end and middle.
template <class Put>
void rasterise(std::string_view text, int size, Put put) {
  const auto baseline = static_cast<int>(std::lround(0.36 * size));
  std::vector<unsigned char> bitmap;
  for (Pen pen(text, size); pen.advance();) {
    const float whole = std::floor(pen.start);
    const float shift = pen.start - whole;
    int left = 0;
    int top = 0;
    int right = 0;
    int bottom = 0;
    stbtt_GetGlyphBitmapBoxSubpixel(face(), pen.glyph, pen.scale, pen.scale, shift, 0, &left, &top,
                                    &right, &bottom);
    const int width = right - left;
    const int height = bottom - top;
    bitmap.assign(width * height, 0);
    stbtt_MakeGlyphBitmapSubpixel(face(), bitmap.data(), width, height, width, pen.scale, pen.scale,
                                  shift, 0, pen.glyph);
    for (int y = 0; y < height; ++y) {
      for (int x = 0; x < width; ++x) {
        put(static_cast<int>(whole) + left + x, baseline + top + y, bitmap[y * width + x] / 255.0);
      }
    }
  }
}

}  // namespace

int Font::width(std::string_view text) const {
  Pen pen(text, size);
  while (pen.advance()) {
  }
  return static_cast<int>(std::ceil(pen.end));
}

std::string Font::shorten(std::string_view text, int room) const {
  const std::string ellipsis = "…";
  const int room_before_ellipsis = room - width(ellipsis);
  std::size_t kept = 0;
  for (Pen pen(text, size); pen.advance();) {
    if (pen.end > static_cast<float>(room)) {
      return room_before_ellipsis < 0 ? "" : std::string(text.substr(0, kept)) + ellipsis;
    }
    if (pen.end <= static_cast<float>(room_before_ellipsis)) kept = text.size() - pen.rest.size();
  }
  return std::string(text);
}

void Font::draw(Image& image, int x, int y, std::string_view text, Align align) const {
  if (align != Align::left) x -= width(text) / (align == Align::centre ? 2 : 1);
  rasterise(text, size, [&](int along, int down, double share) {
    blend(image, x + along, y + down, ink, share);
  });
}

void Font::draw_upwards(Image& image, int x, int y, std::string_view text) const {
  y += width(text) / 2;
  rasterise(text, size, [&](int along, int down, double share) {
    blend(image, x + down, y - along, ink, share);
  });
}

}  // namespace retina
