#include <arpa/inet.h>
#include <fmt/core.h>
#include <sys/socket.h>

#include <cmath>
#include <csignal>

#include "formats/descriptor.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;

namespace {

/// Frame i is 10 i + x.
void prepare(const Workspace& work, int frames) {
  work.write("s.py",
             "retina.Input('sequence', 'none')\nretina.Multimeter('temporal', 'seen', "
             "'red_channel', x=1, y=0)\n");
  for (int i = 0; i < frames; ++i)
    work.write(fmt::format("f/{}.pgm", i), pgm(4, 2, [=](int x, int /*y*/) { return 10 * i + x; }));
}

Numbers seen(const Workspace& work) { return work.numbers("results/seen.csv"); }

/// A loopback address that was free a moment ago.
sockaddr_in free_address() {
  sockaddr_in address{.sin_family = AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
  socklen_t size = sizeof address;
  const retina::Descriptor holder(socket(AF_INET, SOCK_STREAM, 0));
  REQUIRE(bind(holder.get(), reinterpret_cast<sockaddr*>(&address), size) == 0);
  getsockname(holder.get(), reinterpret_cast<sockaddr*>(&address), &size);
  return address;
}

}  // namespace

TEST_CASE("a video plays at its own rate, with every frame, in every trial") {
  const Workspace work;
  prepare(work, 20);
  const std::string name = GENERATE("a b$(c).mkv", "v.avi");
  work.succeed(
      fmt::format("ffmpeg -v error -framerate 30000/1001 -i f/%d.pgm -c:v ffv1 '{0}' && retina "
                  "s.py --input '{0}' --set NumTrials=2",
                  name));
  Numbers want(668);
  for (int step = 0; step < 668; ++step) want[step] = 10 * std::floor(step * 30 / 1001.0) + 1;
  CHECK(largest_difference(seen(work), want) == 0);
  work.succeed(fmt::format("retina s.py --input '{}' --steps-per-frame 1", name));
  CHECK(seen(work).size() == 20);
}

TEST_CASE("a compressed video in colour is decoded, and a false one is refused") {
  const Workspace work;
  prepare(work, 0);
  work.succeed(
      "ffmpeg -v error -f lavfi -i color=0xC86432:s=320x240:r=25:d=1 v.mp4 && retina s.py --input "
      "v.mp4 --resize 8x --record blue_channel");
  CHECK(largest_difference(seen(work), Numbers(1000, 200)) <= 3);
  CHECK(largest_difference(work.numbers("results/blue_channel.npy"), Numbers(1000 * 8 * 6, 50)) <=
        3);
  work.write("false.mp4", "some text");
  const Outcome outcome = work.run("retina s.py --input false.mp4");
  CHECK(outcome.status == 2);
  CHECK_CONTAINS(outcome.err, "finds no video in 'false.mp4'");
}

TEST_CASE("frames on standard input end the run, or fail it if one is cut short") {
  const Workspace work;
  prepare(work, 3);
  work.succeed(
      "ffmpeg -v error -i f/1.pgm one.png && cat f/0.pgm one.png f/2.pgm | retina s.py --input - "
      "--steps-per-frame 2");
  CHECK(seen(work) == Numbers{1, 1, 11, 11, 21, 21});
  CHECK_CONTAINS(work.read("results/run.json"), "\"steps\": 6");
  work.succeed("retina s.py --input <(cat f/*) --set SimTime=5");
  CHECK(seen(work) == Numbers{1, 11, 21, 21, 21});

  const Outcome outcome = work.run("cat f/* one.png | head -c -20 | retina s.py --input -");
  CHECK(outcome.status == 2);
  CHECK_CONTAINS(outcome.err, "frame 3 (from 0) of standard input: the stream ends within it");
  CHECK(seen(work) == Numbers{1, 11, 21});
  CHECK_CONTAINS(work.run("retina s.py --input -").err, "holds no frame");
  CHECK_CONTAINS(work.run("cat f/* | retina s.py --input - --set NumTrials=2").err,
                 "one trial only");
}

TEST_CASE("memory does not grow with the length of a stream") {
  const Workspace work;
  prepare(work, 1);
  const auto peak_for = [&](int frames) {
    const Outcome outcome = work.run(fmt::format(
        "yes f/0.pgm | head -n {} | xargs cat > all; exec retina s.py --no-plots --input - < all",
        frames));
    CHECK(std::ssize(seen(work)) == frames);
    return outcome.peak_kilobytes;
  };
  CHECK(peak_for(100'000) < peak_for(10'000) + 1000);
}

TEST_CASE("PNG files stream over a loopback socket") {
  const Workspace work;
  prepare(work, 3);
  const sockaddr_in address = free_address();
  work.write("s.py",
             work.read("s.py") +
                 fmt::format(
                     "retina.Input('streaming', 'tcp://passive:{}', {{'InputFramePeriod', '2'}})\n",
                     ntohs(address.sin_port)));
  work.succeed("ffmpeg -v error -i f/%d.pgm -f image2pipe -c:v png all");
  const pid_t run = work.start("exec retina s.py");
  retina::Descriptor peer;
  wait_until([&] {
    peer = retina::Descriptor(socket(AF_INET, SOCK_STREAM, 0));
    return connect(peer.get(), reinterpret_cast<const sockaddr*>(&address), sizeof address) == 0;
  });
  for (const char byte : work.read("all")) REQUIRE(write(peer.get(), &byte, 1) == 1);
  const bool is_interrupted = GENERATE(false, true);
  if (is_interrupted) {
    wait_until([&] { return work.has("results/run.json"); });
    usleep(300'000);
    kill(run, SIGINT);
  } else {
    peer = retina::Descriptor();
  }
  CHECK(work.finish(run).status == (is_interrupted ? 130 : 0));
  const Numbers want{1, 1, 1, 11, 11, 21, 21};
  CHECK(seen(work) == slice(want, 0, is_interrupted ? seen(work).size() : want.size()));
}

TEST_CASE("npy stacks are read in either memory order") {
  const Workspace work;
  prepare(work, 0);
  const bool is_turned = GENERATE(false, true);
  std::string data(2 * 4 * 5 * 3, 0);
  Numbers green;
  for (int i = 0; i < std::ssize(data); ++i) {
    data[is_turned ? i / 60 + 2 * (i / 15 % 4 + 4 * (i / 3 % 5 + 5 * (i % 3))) : i] =
        static_cast<char>(i);
    if (i % 3 == 1) green.push_back(i);
  }
  work.write("a.npy", npy("|i1", "(2, 4, 5, 3)", data, is_turned));
  work.succeed(
      "retina s.py --input a.npy --record green_channel && retina s.py --input "
      "results/green_channel.npy --record Input -o again");
  CHECK(work.numbers("again/Input.npy") == green);
  work.write("a.npy", npy("|i1", "(2, 4, 3, 5)", data));
  CHECK_CONTAINS(work.run("retina s.py --input a.npy").err, "frames are shaped");
}

TEST_CASE("frames are cropped, and resized by the mean") {
  const Workspace work;
  prepare(work, 0);
  work.write("f/0.pgm", pgm(8, 6, [](int x, int y) { return x + 10 * y; }));
  work.succeed("retina s.py --input f --crop 1,2,5,4 --resize 2x2 --record Input");
  CHECK(largest_difference(work.numbers("results/Input.npy"), {26.8, 29.2, 46.8, 49.2}) < 1e-12);
  CHECK_CONTAINS(work.run("retina s.py --input f --crop 4,0,5,1").err, "8 wide and 6 high");
  CHECK_CONTAINS(work.run("retina s.py --input f --resize 5").err, "WIDTHxHEIGHT");
}
