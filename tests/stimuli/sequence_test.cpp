#include <fmt/core.h>

#include <algorithm>

#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina;
using namespace retina::testing;
using namespace std::string_literals;

namespace {

Numbers play(const std::filesystem::path& path, Overrides overrides = {},
             const std::string& more = "") {
  overrides.input = path;
  return simulate(model_of("retina.SimTime(1e6)\n" + more, overrides),
                  std::vector{"green_channel"s})[0];
}

std::string failure_of(const std::filesystem::path& path) {
  try {
    play(path);
  } catch (const InputError& fault) {
    return fault.what();
  }
  return "no failure";
}

std::string inr(const std::string& fields, const std::string& samples) {
  std::string header = "#INRIMAGE-4#{\n" + fields;
  header.resize(252, '\n');
  return header + "##}\n" + samples;
}

std::string dot(int value) {
  return pgm(1, 1, [=](int, int) { return value; });
}

}  // namespace

TEST_CASE("a folder plays in numeric order, without its strays") {
  const Workspace work;
  for (const int i : {1, 2, 10}) work.write(fmt::format("m\u00e4 x/f{}.PGM", i), dot(i));
  for (const char* stray : {".DS_Store", "._f1.png", "Thumbs.db", "notes.txt", "old.png/f3.pgm"})
    work.write("m\u00e4 x/"s + stray, "junk");
  CHECK(play(work / "m\u00e4 x") == Numbers{1, 2, 10});
  CHECK(play(work / "m\u00e4 x", {.steps_per_frame = 2}) == Numbers{1, 1, 2, 2, 10, 10});
  CHECK(play(work / "m\u00e4 x", {.assignments = {"SimTime=5"}}) == Numbers{1, 2, 10, 10, 10});
  CHECK(play(work / "m\u00e4 x/f2.PGM", {}, "retina.SimTime(3)") == Numbers{2, 2, 2});
}

TEST_CASE("every image format gives its values as stored") {
  const Workspace work;
  const auto value = [](int x, int y) { return 10 * x + 60 * y; };
  work.write("a.pgm", pgm(3, 2, value));
  work.write("in/text.pgm", "P2\n# made by hand\n3 2 # size\n255\n0 10 20\n# row\n60 70 80");
  work.write("in/line.ppm", "P6 3 2 255\n\1\0\1\1\12\1\1\24\1\1\74\1\1\106\1\1\120\1"s);
  work.write("in/deep.pgm", "P5\n3 2\n65535\n\0\0\0\12\0\24\0\74\0\106\0\120"s);
  work.succeed(
      "for kind in gray.png rgba.png ya8.png bgr24.bmp gray.tif rgb24.tiff; do ffmpeg -v error -i "
      "a.pgm -pix_fmt ${kind%.*} in/$kind || exit; done;"
      "ffmpeg -v error -i in/deep.pgm in/deep.png && ffmpeg -v error -i in/deep.pgm in/deep.tif && "
      "ffmpeg -v error -i a.pgm -q:v 1 a.jpg");
  const Numbers want{0, 10, 20, 60, 70, 80};
  for (const std::string& name : work.list("in")) {
    CAPTURE(name);
    CHECK(play(work / ("in/" + name), {}, "retina.SimTime(1)") == want);
  }
  CHECK(play(work / "in").size() == 11 * want.size());
  CHECK(largest_difference(play(work / "a.jpg", {}, "retina.SimTime(1)"), want) < 6);
}

TEST_CASE("INR movies are read in every sample type and byte order") {
  const auto [fields, samples, want] = GENERATE(table<std::string, std::string, Numbers>({
      {"TYPE=unsigned fixed\nPIXSIZE=8 bits\n", "\x01\xFF", {1, 255}},
      {"TYPE=signed fixed\nPIXSIZE=16 bits\nCPU=sun\n", "\x01\x02\xFF\xFE", {258, -2}},
      {"TYPE=unsigned fixed\nPIXSIZE=32 bits\nCPU=decm\n",
       "\1\0\0\0\0\0\0\x80"s,
       {1, 2147483648.0}},
      {"TYPE=float\nPIXSIZE=32 bits\nCPU=sun\n", "\x3F\xC0\0\0\xC0\0\0\0"s, {1.5, -2}},
      {"TYPE=unsigned fixed\nPIXSIZE=8 bits\nVDIM=3\n", "\1\2\3\4\5\6", {2, 5}},
  }));
  const Workspace work;
  work.write("m.inr", inr("XDIM=1\nYDIM=1\nZDIM=2\n" + fields, samples));
  CHECK(play(work / "m.inr") == want);
}

TEST_CASE("at 30 frames a second every frame is used, and time does not drift") {
  const Workspace work;
  std::string samples;
  for (int i = 0; i < 2885; ++i)
    samples += {static_cast<char>(i / 256), static_cast<char>(i % 256)};
  work.write(
      "m.inr",
      inr("XDIM=1\nYDIM=1\nZDIM=2885\nTYPE=unsigned fixed\nPIXSIZE=16 bits\nCPU=sun\n", samples));
  Numbers want;
  for (int step = 0; step * 3 / 100 < 2885; ++step)
    want.push_back(static_cast<int>(step * 3 / 100));
  CHECK(largest_difference(play(work / "m.inr", {.frames_per_second = 30}), want) == 0);
}

TEST_CASE("a bad frame is named before the run starts") {
  const Workspace work;
  CHECK_CONTAINS(failure_of(work / "nowhere"), "there is no file or folder");
  work.write("in/notes.txt", "");
  CHECK_CONTAINS(failure_of(work / "in"), "holds no PNG");
  work.write("in/a.pgm", pgm(40, 30, [](int x, int y) { return x * y; }));
  work.write("in/b.pgm", dot(0));
  CHECK_CONTAINS(failure_of(work / "in"), "b.pgm' is 1 x 1, but the first frame");
  work.write("huge.pgm", "P5 30000 30000 255\n");
  CHECK_CONTAINS(failure_of(work / "huge.pgm"), "the limit is");
  for (const std::string kind : {"pgm", "png", "jpg", "bmp", "tif"}) {
    work.succeed(
        fmt::format("ffmpeg -v error -i in/a.pgm cut.{0} && truncate -s -150 cut.{0}", kind));
    CHECK_CONTAINS(failure_of(work / ("cut." + kind)), "cut short");
  }
}
