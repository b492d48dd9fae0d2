#include <map>

#include "formats/movie.hpp"
#include "frames.hpp"
#include "support/catch.hpp"

// The files are put together here, byte by byte, from the formats' specifications.
using namespace retina;
using namespace retina::testing;
using namespace std::string_literals;

namespace {

std::string little(std::uint64_t value, int bytes) {
  std::string text;
  for (int i = 0; i < bytes; ++i) text += static_cast<char>(value >> (8 * i));
  return text;
}

std::string big(std::uint64_t value) {
  const std::string text = little(value, 4);
  return {text.rbegin(), text.rend()};
}

std::string chunk(const std::string& name, const std::string& data) {
  std::uint32_t sum = ~0U;
  for (const unsigned char byte : name + data) {
    sum ^= byte;
    for (int bit = 0; bit < 8; ++bit) sum = sum >> 1 ^ (sum % 2 * 0xEDB88320);
  }
  return big(data.size()) + name + data + big(~sum);
}

/// Two pixels in a row. `rows` start with their filter byte, and are stored uncompressed.
std::string png(char bits, char colour_type, const std::string& rows, const std::string& more = "",
                char interlace = 0) {
  std::uint32_t low = 1;
  std::uint32_t high = 0;
  for (const unsigned char byte : rows) high += low += byte;
  return "\x89PNG\r\n\x1A\n" +
         chunk("IHDR", big(2) + big(1) + std::string{bits, colour_type, 0, 0, interlace}) + more +
         chunk("IDAT", "\x78\1\1" + little(rows.size(), 2) + little(~rows.size(), 2) + rows +
                           big(high << 16 | low)) +
         chunk("IEND", "");
}

/// Two pixels wide. `table` is a palette, or with compression 3 the masks.
std::string bmp(int height, int bits, const std::string& table, const std::string& rows,
                int compression = 0) {
  return "BM" + little(0, 8) + little(54 + table.size(), 4) + little(40, 4) + little(2, 4) +
         little(height, 4) + little(1, 2) + little(bits, 2) + little(compression, 4) +
         std::string(12, 0) + little(bits <= 8 ? table.size() / 4 : 0, 4) + little(0, 4) + table +
         rows;
}

enum Tag {
  kind_of_page = 254,
  width = 256,
  height = 257,
  bits = 258,
  photometric = 262,
  description = 270,
  strip_offsets = 273,
  channels = 277,
  strip_bytes = 279,
  planes = 284,
  palette = 320,
  tile_width = 322,
  tile_height = 323,
  tile_offsets = 324,
  tile_bytes = 325,
  format = 339
};

struct Page {
  std::map<Tag, std::vector<std::size_t>> tags;  ///< Left out: two grey bytes in a row.
  std::vector<std::string> blocks;
};

std::string tiff(const std::vector<Page>& pages) {
  std::string file = "II*\0...."s;
  std::size_t link = 4;
  for (Page page : pages) {
    page.tags.insert({{width, {2}}, {height, {1}}, {bits, {8}}, {photometric, {1}}});
    const bool is_tiled = page.tags.contains(tile_width);
    for (const std::string& block : page.blocks) {
      page.tags[is_tiled ? tile_offsets : strip_offsets].push_back(file.size());
      page.tags[is_tiled ? tile_bytes : strip_bytes].push_back(block.size());
      file += block;
    }
    std::string entries = little(page.tags.size(), 2);
    for (const auto& [tag, values] : page.tags) {
      const bool is_text = tag == description;
      std::string data;
      for (const std::size_t value : values) data += little(value, is_text ? 1 : 2);
      entries += little(tag, 2) + little(is_text ? 2 : 3, 2) + little(values.size(), 4) +
                 (data.size() > 4 ? little(file.size(), 4) : (data + little(0, 4)).substr(0, 4));
      file += data;
    }
    file.replace(link, 4, little(file.size(), 4));
    link = file.size() + entries.size();
    file += entries + little(0, 4);
  }
  return file;
}

/// As one picture of two pixels, or as the pages of a stack.
Numbers red_of(const std::string& file) {
  const Workspace work;
  work.write("in/image.tif", file);  // The contents tell the format.
  return play(work / "in", {}, "", "red_channel");
}

std::string refusal_of(const std::string& file) {
  const Workspace work;
  work.write("in/image.tif", file);
  return failure_of(work / "in");
}

}  // namespace

TEST_CASE("PNG is read at every depth, with a palette, transparency or interlacing") {
  CHECK(red_of(png(1, 0, "\0\x80"s)) == Numbers{255, 0});
  CHECK(red_of(png(2, 0, "\0\x60"s)) == Numbers{85, 170});
  CHECK(red_of(png(4, 0, "\0\x1E"s)) == Numbers{17, 238});
  CHECK(red_of(png(8, 0, "\0\5\6"s, chunk("tRNS", "\0\5"s))) == Numbers{5, 6});
  CHECK(red_of(png(8, 0, "\0\5\0\6"s, "", 1)) == Numbers{5, 6});
  CHECK(red_of(png(16, 4, "\0\1\2\0\0\xFF\xFF\7\7"s)) == Numbers{258, 65535});
  CHECK(red_of(png(16, 2, "\0\1\2gGbB\3\4gGbB"s)) == Numbers{258, 772});
  CHECK(red_of(png(8, 6, "\0\1gb\0\2gba"s)) == Numbers{1, 2});
  CHECK(red_of(png(2, 3, "\0\x40"s, chunk("PLTE", "\7gb\11gb") + chunk("tRNS", "\0"s))) ==
        Numbers{9, 7});
}

TEST_CASE("a PNG's colour profile and gamma change nothing, and nothing is said of them") {
  const Workspace work;
  work.write("a.png", png(8, 0, "\0\5\6"s,
                          chunk("gAMA", big(100'000)) + chunk("iCCP", "photo\0\0too short"s)));
  work.write("s.py", "retina.SimTime(1)");
  const Outcome outcome = work.run("retina s.py --input a.png --record red_channel --quiet");
  CHECK(outcome.err.empty());
  CHECK(work.numbers("results/red_channel.npy") == Numbers{5, 6});
}

TEST_CASE("BMP is read with any palette, packing and order of rows") {
  const std::string two_colours = "bg\7\0bg\11\0"s;
  CHECK(red_of(bmp(1, 8, two_colours, "\1\0.."s)) == Numbers{9, 7});
  CHECK(red_of(bmp(1, 4, two_colours, "\x01...")) == Numbers{7, 9});
  CHECK(red_of(bmp(2, 1, two_colours, "\x80...\xC0...")) == Numbers{9, 9, 9, 7});
  CHECK(red_of(bmp(-2, 24, "", "bg\1bg\2..bg\3bg\4..")) == Numbers{1, 2, 3, 4});
  CHECK(red_of(bmp(1, 16, "", little(31 << 10, 2) + little(1 << 10 | 1023, 2))) == Numbers{255, 8});
  const std::string red_first = little(0xFF, 4) + little(0xFF00, 4) + little(0xFF0000, 4);
  CHECK(red_of(bmp(1, 32, red_first, "\1gba\2gba", 3)) == Numbers{1, 2});
  CHECK_CONTAINS(refusal_of(bmp(1, 8, two_colours, "\2\0.."s)), "damaged");
  CHECK_CONTAINS(refusal_of(bmp(1, 8, two_colours, "\2\0\0\1"s, 1)), "compressed");
}

TEST_CASE("TIFF is read in any type of sample and arrangement") {
  CHECK(red_of(tiff({{{{bits, {16}}}, {"\1\2\xFF\xFF"}}})) == Numbers{513, 65535});
  CHECK(red_of(tiff({{{{bits, {16}}, {format, {2}}}, {"\1\2\xFF\xFF"}}})) == Numbers{513, -1});
  CHECK(red_of(tiff({{{{bits, {16}}, {format, {3}}}, {"\0\x3E\0\xC0"s}}})) == Numbers{1.5, -2});
  CHECK(red_of(tiff({{{{bits, {32}}, {format, {3}}}, {"\0\0\xC0\x3F\0\0\0\xC0"s}}})) ==
        Numbers{1.5, -2});
  CHECK(red_of(tiff({{{{bits, {4}}}, {"\x1E"}}})) == Numbers{17, 238});
  CHECK(red_of(tiff({{{{photometric, {0}}}, {"\1\2"}}})) == Numbers{254, 253});
  CHECK(red_of(tiff({{{{photometric, {2}}, {channels, {4}}}, {"\1gba\2gba"}}})) == Numbers{1, 2});
  CHECK(red_of(tiff({{{{photometric, {2}}, {channels, {3}}, {planes, {2}}},
                      {"\1\2", "gg", "bb"}}})) == Numbers{1, 2});
  CHECK(red_of(tiff({{{{photometric, {3}}, {bits, {1}}, {palette, {7 * 257, 9 * 257, 0, 0, 0, 0}}},
                      {"\x80"}}})) == Numbers{9, 7});
  Numbers tiled(34, 1);
  tiled[16] = tiled[33] = 2;
  CHECK(red_of(tiff({{{{width, {17}}, {height, {2}}, {tile_width, {16}}, {tile_height, {16}}},
                      {std::string(256, 1), std::string(256, 2)}}})) == tiled);
  CHECK_CONTAINS(refusal_of(tiff({{{{bits, {12}}}, {"\1\2\3"}}})), "channels of 12 bits");
}

TEST_CASE("each page of a TIFF stack is a frame, and none is lost without a word") {
  const Page first{{}, {"\1\2"}};
  const Page second{{}, {"\3\4"}};
  const Page thumbnail{{{kind_of_page, {1}}, {width, {1}}}, {"\7"}};
  const std::string stack = tiff({first, thumbnail, second});
  CHECK(red_of(stack) == Numbers{1, 2, 3, 4});
  const Workspace work;
  work.write("stack.tif", stack);
  Diagnostics diagnostics;
  Movie movie(work / "stack.tif", diagnostics);
  for (const int frame : {1, 0, 1})
    CHECK(movie.read(frame)->at<std::uint8_t>(0, 0) == 1 + 2 * frame);
  CHECK_CONTAINS(refusal_of(stack.substr(0, stack.size() - 30)), "cut short");
  CHECK_CONTAINS(refusal_of(tiff({first, {{{width, {1}}}, {"\7"}}})), "page 1 (from 0) is 1 x 1");
  const std::string words = "ImageJ=1.53\nimages=2\n\0"s;
  CHECK_CONTAINS(refusal_of(tiff({{{{description, {words.begin(), words.end()}}}, {"\1\2\3\4"}}})),
                 "pages for 1 of its 2 frames");
}

TEST_CASE("damage within a compressed picture is not painted over") {
  const Workspace work;
  work.write("a.pgm", pgm(64, 64, [](int x, int y) { return x * y; }));
  const std::string name = GENERATE("a.jpg", "a.png");
  work.succeed("ffmpeg -v error -i a.pgm " + name);
  const std::string bytes = work.read(name);
  work.write("in/" + name, bytes.substr(0, bytes.size() - 300) + bytes.substr(bytes.size() - 12));
  CHECK_CONTAINS(failure_of(work / "in"), name + "': it is damaged");
}
