#include <fmt/core.h>

#include <algorithm>
#include <fstream>

#include "formats/movie.hpp"
#include "frames.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"

using namespace retina;
using namespace retina::testing;
using namespace std::string_literals;

namespace {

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

TEST_CASE("what is odd about a folder is said, and arrays saved beside its frames are skipped") {
  const Workspace work;
  work.write("s.py", "retina.Multimeter('temporal', 'seen', 'red_channel', x=0, y=0)");
  const auto run = [&](const std::string& path, const Numbers& want) {
    const Outcome outcome = work.run("retina s.py --no-plots --input " + path);
    REQUIRE(outcome.status == 0);
    CHECK(work.numbers("results/seen.csv") == want);
    return outcome.err;
  };
  for (const int i : {9, 10}) {
    work.write(fmt::format("pictures/f{}.pgm", i), dot(i));
    work.write(fmt::format("arrays/f{}.npy", i), npy("|u1", "(1, 1)", {static_cast<char>(i)}));
  }
  CHECK_CONTAINS(run("pictures", {9, 10}), "numeric order, 'f9.pgm' before 'f10.pgm'");
  work.write("pictures/mean.npy", npy("|u1", "(1, 1)", "\7"));
  CHECK_CONTAINS(run("pictures/", {9, 10}), "mean.npy' is skipped");
  for (const std::string folder : {"pictures", "arrays"}) {
    work.write(folder + "/timestamps.npy", npy("|u1", "(2,)", "\1\2"));
    CHECK_CONTAINS(run(folder, {9, 10}), "skipped");
  }
  work.write("pictures/f11.pgm", "P5 1 1 65535 \1\1");
  CHECK_CONTAINS(run("pictures", {9, 10, 257}), "white is 255 in 'pictures/f9.pgm' and 65535 in");
  work.write("photo.npy", npy("|u1", "(4, 5, 3)", std::string(60, 1)));
  CHECK_CONTAINS(run("photo.npy", {1, 1, 1, 1}), "one colour picture is shaped (1, y, x, 3)");
}

TEST_CASE("every image format gives its values as stored") {
  const Workspace work;
  const auto value = [](int x, int y) { return 10 * x + 60 * y; };
  work.write("a.pgm", pgm(3, 2, value));
  work.write("in/text.pgm", "P2\n# made by hand\n3 2 # size\n255\n0 10 20\n# row\n60 70 80");
  work.write("in/line.ppm", "P6 3 2 255\n\1\0\1\1\12\1\1\24\1\1\74\1\1\106\1\1\120\1"s);
  work.write("in/windows.pgm", "P5\r\n3 2\r\n255\r\n\0\12\24\74\106\120"s);
  work.write("in/text.ppm", "P3 3 2 999 1 0 1 1 10 1 1 20 1 1 60 1 1 70 1 1 80 1\n");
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
  CHECK(play(work / "in").size() == 13 * want.size());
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
      {"TYPE=signed fixed\nPIXSIZE=8 bits\n", "\x01\xFF", {1, -1}},
      {"TYPE=signed fixed\nPIXSIZE=32 bits\nCPU=sgi\n", "\0\1\0\0\xFF\xFF\xFF\xFD"s, {65536, -3}},
      {"TYPE=float\nPIXSIZE=64 bits\nCPU=pc\n",
       "\0\0\0\0\0\0\xF8\x3F\0\0\0\0\0\0\0\xC0"s,
       {1.5, -2}},
      {"TYPE=unsigned fixed\nPIXSIZE=8 bits\nVDIM=3\n", "\1\2\3\4\5\6", {2, 5}},
  }));
  const Workspace work;
  work.write("m.inr", inr("XDIM=1\nYDIM=1\nZDIM=2\n" + fields, samples));
  CHECK(play(work / "m.inr") == want);
}

TEST_CASE("npy frames are read in every common type and byte order") {
  const auto [type, samples, want] = GENERATE(table<std::string, std::string, Numbers>({
      {"|b1", "\1\0"s, {1, 0}},
      {"|i1", "\x7F\x80", {127, -128}},
      {"<u2", "\1\2\xFF\xFF", {513, 65535}},
      {">i2", "\1\2\xFF\xFF", {258, -1}},
      {">u4", "\0\0\1\0\x80\0\0\0"s, {256, 2147483648.0}},
      {"<i8", "\0\0\0\0\1\0\0\0"s + std::string(8, '\xFF'), {4294967296.0, -1}},
      {"<f2", "\0\xBE\1\0"s, {-1.5, 0x1p-24}},
      {">f2", "\x7B\xFF\4\0"s, {65504, 0x1p-14}},
      {"<f4", "\0\0\xC0\x3F\0\0\0\xC0"s, {1.5, -2}},
      {">f8", "\x3F\xF8\0\0\0\0\0\0\xC0\0\0\0\0\0\0\0"s, {1.5, -2}},
  }));
  CAPTURE(type);
  const Workspace work;
  work.write("a.npy", npy(type, "(2L, 1L, 1L)", samples));
  CHECK(play(work / "a.npy") == want);
}

TEST_CASE("a Fortran-order stack that takes several passes is read in any order") {
  constexpr int frames = 140;
  constexpr int side = 1000;
  const Workspace work;
  const std::string header = npy("|u1", "(140, 1000, 1000)", "", true);
  work.write("a.npy", header);
  resize_file(work / "a.npy", header.size() + std::size_t{frames} * side * side);
  std::fstream file(work / "a.npy", std::ios::in | std::ios::out | std::ios::binary);
  file.seekp(std::ssize(header) + frames * (2 + side * 7));
  for (int frame = 0; frame < frames; ++frame) file.put(static_cast<char>(frame + 1));
  file.close();
  Diagnostics diagnostics;
  Movie movie(work / "a.npy", diagnostics);
  for (const int frame : {133, 134, 139, 0}) {
    Picture picture = *movie.read(frame);
    CHECK(picture.at<std::uint8_t>(7, 2) == frame + 1);
    CHECK(std::count(picture.samples<std::uint8_t>(), picture.samples<std::uint8_t>() + side * side,
                     0) == side * side - 1);
  }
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
  work.write("nan.npy", npy(">f2", "(2, 1, 2)", "\0\0\0\0\0\0\x7E\0"s));
  CHECK_CONTAINS(failure_of(work / "nan.npy"),
                 "frame 1 (from 0) holds NaN or infinity at x = 1, y = 0");
  work.write("two.pgm", dot(1) + dot(2));
  CHECK_CONTAINS(failure_of(work / "two.pgm"), "it holds several images");
  for (const std::string kind : {"pgm", "png", "jpg", "bmp", "tif"}) {
    work.succeed(
        fmt::format("ffmpeg -v error -i in/a.pgm cut.{0} && truncate -s -150 cut.{0}", kind));
    CHECK_CONTAINS(failure_of(work / ("cut." + kind)), "cut short");
  }
}
