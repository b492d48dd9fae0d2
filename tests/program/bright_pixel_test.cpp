// One bright pixel of a 7 x 3 frame is in the same place in every result.

#include <fmt/core.h>

#include <cmath>

#include "every_recorder.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina;
using namespace retina::testing;

namespace {

constexpr int steps = 60;

int level(int step) { return step * step % 7 < 2 ? 200 : 220; }

/// Runs on a yellow pixel that flickers a little, with the single-cell recorders on it.
void run_on_pixel(const Workspace& work, int x, int y, const std::string& command) {
  std::string frames(steps * 21 * 3, 0);
  for (int step = 0; step < steps; ++step)
    frames.replace((step * 21 + y * 7 + x) * 3, 2, 2, static_cast<char>(level(step)));
  work.write("dot.npy", npy("|u1", fmt::format("({}, 3, 7, 3)", steps), frames));
  work.write("s.py", "retina.Input('sequence', 'dot.npy', timing='exact')" + every_recorder);
  work.succeed(fmt::format("{} s.py --set x={} --set y={}", command, x, y));
}

/// `rows` rows of `size` values, dark but for one.
Numbers only(std::size_t size, std::size_t index, int rows = 1) {
  Numbers values(size * rows);
  for (int step = 0; step < rows; ++step) values[step * size + index] = level(step);
  return values;
}

int distance(Colour a, Colour b) {
  return std::max(
      {std::abs(a.red - b.red), std::abs(a.green - b.green), std::abs(a.blue - b.blue)});
}

/// The middle of what `image` has and the other two lack, within `depth` rows of its top.
Site mark_of(const Image& image, const Image& second, const Image& third, int depth) {
  Site sum;
  int count = 0;
  for (int y = 0; y < image.height && depth > 0; ++y, depth -= count > 0 ? 1 : 0) {
    for (int x = 0; x < image.width; ++x) {
      if (distance(image.at(x, y), second.at(x, y)) < 100 ||
          distance(second.at(x, y), third.at(x, y)) > 40)
        continue;
      sum = {sum.x + x, sum.y + y};
      ++count;
    }
  }
  return {sum.x / count, sum.y / count};
}

}  // namespace

TEST_CASE("every recorder and format puts one bright pixel in the same place") {
  const Workspace work;
  const auto [x, y] = GENERATE(std::pair{5, 2}, std::pair{2, 0});
  const int index = 7 * y + x;
  for (const char* format : {"corem", "npy", "csv"})
    run_on_pixel(work, x, y, fmt::format("retina --no-plots --record m --format {}", format));

  for (const std::string ending : {".csv", ".npy", ""}) {
    CHECK(work.numbers("results/cell" + ending) == only(1, 0, steps));
    CHECK(work.numbers("results/row" + ending) == only(7, x));
    CHECK(work.numbers("results/column" + ending) == only(3, y));
  }
  for (const std::string file : {"m.npy", "all.npy", "matrix.npy", "sequence.inr"}) {
    CHECK(work.numbers("results/" + file) == only(21, index, steps));
    CHECK_CONTAINS(work.read("results/" + file).substr(0, 128),
                   file.ends_with("npy") ? "(60, 3, 7)" : "XDIM=7\nYDIM=3");
  }
  CHECK_CONTAINS(work.read("results/all.csv"),
                 "time_ms,x0_y0,x1_y0,x2_y0,x3_y0,x4_y0,x5_y0,x6_y0,x0_y1");
  CHECK(work.numbers("results/all.csv", 1 + index) == only(1, 0, steps));
  CHECK(work.numbers(fmt::format("results/all{}", 3 * x + y)) == only(1, 0, steps));

  for (const char* file : {"results/spikes.spk", "results/times.spk"}) {
    CHECK(work.spikes(file).size() > 3);
    for (const testing::Spike& spike : work.spikes(file)) CHECK(spike.cell == index);
  }
  const Numbers degrees{x - 3.0, y - 1.0};
  CHECK(work.numbers("results/cells.csv", 0).at(index) == index);
  CHECK(Numbers{work.numbers("results/cells.csv", 1)[index],
                work.numbers("results/cells.csv", 2)[index]} == degrees);
  CHECK(slice(work.numbers("results/matrix_position.npy"), 2 * index, 2 * index + 2) == degrees);
  CHECK(work.image("-i results/matrix.png").at(x, y) == paper);

  // At any other cell, and with any other pixel as the stimulus, the analyses would find nothing.
  CHECK(work.numbers("results/harmonics.csv").at(0) == Approx(mean(only(1, 0, steps))));
  CHECK(work.numbers("results/ln_filter.csv").at(0) > 0.5);
  CHECK(correlation(work.numbers("results/sta.npy"), only(21, index)) == Approx(1));
}

TEST_CASE("every figure puts one bright pixel in the same place") {
  // The first and the last pixel of the frame give each figure's scale.
  const Workspace work;
  for (const auto& [folder, x, y] : {std::tuple{"first", 0, 0}, {"dot", 5, 1}, {"last", 6, 2}})
    run_on_pixel(work, x, y,
                 fmt::format("retina --no-display -o {0} --video {0}/layers.mkv", folder));

  struct Figure {
    std::string file;
    double right;  ///< The share of the way from the first pixel's mark to the last one's, or 0.
    double down;
    int depth = 10'000;
  };
  for (const Figure& figure : std::vector<Figure>{{"layers.png", 5 / 6.0, 1 / 2.0},
                                                  {"layers.mkv", 5 / 6.0, 1 / 2.0},
                                                  {"matrix.png", 5 / 6.0, 1 / 2.0},
                                                  {"sta.png", 5 / 6.0, 1 / 2.0, 40},
                                                  {"row.png", 5 / 6.0, 0, 4},
                                                  {"column.png", 1 / 2.0, 0, 4},
                                                  {"all.png", 0, 12 / 20.0},
                                                  {"spikes.png", 0, 12 / 20.0},
                                                  {"times.png", 0, 12 / 20.0}}) {
    CAPTURE(figure.file);
    const Image first = work.image("-i first/" + figure.file);
    const Image dot = work.image("-i dot/" + figure.file);
    const Image last = work.image("-i last/" + figure.file);
    const Site from = mark_of(first, dot, last, figure.depth);
    const Site at = mark_of(dot, first, last, figure.depth);
    const Site to = mark_of(last, first, dot, figure.depth);
    if (figure.right > 0)
      CHECK((at.x - from.x) / std::abs(to.x - from.x) == Approx(figure.right).margin(0.015));
    if (figure.down > 0)
      CHECK((at.y - from.y) / std::abs(to.y - from.y) == Approx(figure.down).margin(0.015));
  }
}
