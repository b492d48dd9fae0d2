#include <fmt/core.h>

#include <algorithm>
#include <charconv>

#include "core/limits.hpp"
#include "formats/image_formats.hpp"

// PGM and PPM, in text (P2, P3) and binary (P5, P6).
namespace retina {
namespace {

constexpr std::string_view blanks = " \t\r\n\v\f";

/// Removes blanks, comments and a number from the start of `text`.
std::optional<std::uint32_t> take_number(std::string_view& text) {
  const auto skip = [&](std::size_t count) { text.remove_prefix(std::min(count, text.size())); };
  while (skip(text.find_first_not_of(blanks)), text.starts_with('#'))
    skip(text.find_first_of("\r\n"));
  std::uint32_t number = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number);
  skip(end - text.data());
  return fault == std::errc{} ? std::optional(number) : std::nullopt;
}

Picture decode_text(const BinaryInput& file, const ImageHeader& header) {
  Picture picture = picture_for({.bytes = 2}, header.width, header.height, header.colours);
  const std::string text = file.up_to(header.offset, file.size());
  std::string_view rest = text;
  for (std::size_t pixel = 0; pixel < picture.pixels(); ++pixel) {
    for (int colour = 0; colour < picture.colours; ++colour) {
      const std::optional<std::uint32_t> value = take_number(rest);
      if (!value) file.reject_as_damaged();
      picture.samples()[picture.start_of(colour) + pixel] = *value;
    }
  }
  if (take_number(rest)) file.reject("it holds more values than its header says");
  return picture;
}

}  // namespace

std::optional<ImageHeader> parse_pnm_header(std::string_view text) {
  std::string_view rest = text.substr(2);
  const std::optional<std::uint32_t> width = take_number(rest);
  const std::optional<std::uint32_t> height = take_number(rest);
  const std::optional<std::uint32_t> white = take_number(rest);
  if (!width || !height || white < 1U || white > 65535U || rest.find_first_of(blanks) != 0)
    return std::nullopt;
  // One blank ends the header, but a program that writes CR LF does so here too.
  const std::string_view words = text.substr(0, text.size() - rest.size());
  const bool may_be_pair = rest[0] == '\r' && words.find("\r\n") != std::string_view::npos;
  if (may_be_pair && rest.size() == 1) return std::nullopt;
  return ImageHeader{.width = *width,
                     .height = *height,
                     .white = static_cast<double>(*white),
                     .type = {.bytes = *white > 255 ? 2 : 1, .big_endian = true},
                     .colours = text[1] == '3' || text[1] == '6' ? 3 : 1,
                     .offset = std::ssize(words) + (may_be_pair && rest[1] == '\n' ? 2 : 1)};
}

ImageHeader pnm_header(const BinaryInput& file) {
  const std::string start = file.up_to(0, limits::header_bytes);
  std::optional<ImageHeader> header = parse_pnm_header(start);
  if (!header) reject_header(file);
  const bool is_text = start[1] < '5';
  if (is_text) header->type.bytes = 1;  // The least that a value takes.
  header = with_raw_samples(file, *header);
  if (is_text) {
    header->open = open_picture<decode_text>;
  } else if (const std::string next = file.up_to(header->offset + header->frame_bytes(), 2);
             next == "P5" || next == "P6") {
    file.reject(fmt::format("it holds several images; play them with --input - < '{}'",
                            file.path().string()));
  }
  return *header;
}

}  // namespace retina
