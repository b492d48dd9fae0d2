#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/random.hpp"
#include "formats/array_headers.hpp"
#include "formats/npy_reader.hpp"
#include "kernels/instruction_sets.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina;
using namespace retina::testing;

namespace {

constexpr int width = 21;
constexpr int height = 11;
constexpr int steps = 14;

std::string script(const std::string& type, const std::string& parameters) {
  return fmt::format(
      "retina.SimTime({})\nretina.Input('checkerboard', width={}, height={}, "
      "distribution='gaussian')\n"
      "retina.Create('{}', 'm', {})\nretina.Connect('green_channel', 'm')\n",
      steps, width, height, type, parameters);
}

/// `cell(step, x, y)` on a lattice about the centre.
Numbers over_lattice(int spacing, int columns, int rows,
                     const std::function<double(int, int, int)>& cell) {
  Numbers values(steps * rows * columns);
  for (int i = 0; i < std::ssize(values); ++i)
    values[i] = cell(i / columns / rows, width / 2 + spacing * (i % columns - columns / 2),
                     height / 2 + spacing * (i / columns % rows - rows / 2));
  return values;
}

void check_everywhere(const std::string& text, const Numbers& want, double tolerance = 1e-11) {
  CAPTURE(text);
  for (const std::string& instruction_set : instruction_sets()) {
    use_instruction_set(instruction_set);
    CHECK(largest_difference(simulate(text, "m"), want) < tolerance);
    CHECK(largest_difference(simulate(text, "m", {.engine = {.precision = Precision::float32}}),
                             want) < 1e-4);
  }
  use_instruction_set(instruction_sets().front());
}

/// Shaped (4, 6, 5): a sum of `rank` products over the three axes.
Numbers random_kernel(int rank) {
  RandomDraws random = RandomStream(0, "kernel").at(0, 0, 0);
  Numbers kernel(4 * 6 * 5);
  for (int term = 0; term < rank; ++term) {
    Numbers factors(4 + 6 + 5);
    std::ranges::generate(factors, [&] { return random.normal() / 2; });
    for (int i = 0; i < std::ssize(kernel); ++i)
      kernel[i] += factors[i / 30] * factors[4 + i / 5 % 6] * factors[10 + i % 5];
  }
  return kernel;
}

Numbers noise() { return simulate(script("Rectifier", ""), "Input"); }

}  // namespace

TEST_CASE("a kernel from a file gives its plain sum, whatever its rank") {
  const Numbers kernel = random_kernel(GENERATE(0, 1, 2, 30));
  const auto [spacing, columns, rows] =
      GENERATE(table<int, int, int>({{1, width, height}, {1, 9, 2}, {2, 11, 5}, {3, 1, 1}}));
  const Workspace work;
  work.write("k.npy", npy("<f8", "(4, 6, 5)", std::string(bytes_of(kernel))));
  const Numbers input = noise();
  const Numbers want = over_lattice(spacing, columns, rows, [&](int step, int x, int y) {
    double sum = 0;
    for (int i = 0; i < std::ssize(kernel); ++i) {
      const int then = step - 3 * (i / 30);
      const int pixel = std::clamp(y + i / 5 % 6 - 3, 0, height - 1) * width +
                        std::clamp(x + i % 5 - 2, 0, width - 1);
      sum -= kernel[i] * (then < 0 ? 0.7 : input[then * width * height + pixel]);
    }
    return sum;
  });
  check_everywhere(
      script("SpaceTimeFilter",
             fmt::format(
                 "file='{}', tap_spacing=3, gain=-1, initial=0.7, spacing={}, columns={}, rows={}",
                 (work / "k.npy").string(), spacing, columns, rows)),
      want);
}

TEST_CASE("a pool averages the cells that exist") {
  using Weight = double (*)(double);
  const auto [parameters, weight] = GENERATE(table<std::string, Weight>(
      {{"sigma=7", [](double r) { return std::exp(-r * r / 98); }},
       {"radius=5", [](double r) { return r <= 5 ? 1.0 : 0; }},
       {"inner_radius=2, radius=40", [](double r) { return r >= 2 ? 1.0 : 0; }}}));
  const Numbers input = noise();
  const auto pooled = [&, weight = weight](int step, int x, int y) {
    double sum = 0;
    double total = 0;
    for (int i = 0; i < width * height; ++i) {
      const int row = i / width;
      total += weight(std::hypot(i % width - x, row - y));
      sum += weight(std::hypot(i % width - x, row - y)) * input[step * width * height + i];
    }
    return sum / total;
  };
  check_everywhere(script("Pool", parameters), over_lattice(1, width, height, pooled));
  check_everywhere(script("Pool", parameters + ", spacing=4"), over_lattice(4, 5, 3, pooled));
}

TEST_CASE("a pool's weights from a file are used as they are") {
  const Workspace work;
  work.write("w.npy", npy("|u1", "(1, 3)", {2, 0, 5}));
  const Numbers input = noise();
  check_everywhere(script("Pool", "file='" + (work / "w.npy").string() + "'"),
                   over_lattice(1, width, height, [&](int step, int x, int y) {
                     const int at = (step * height + y) * width + x;
                     return (x > 0 ? 2 * input[at - 1] : 0) +
                            (x + 1 < width ? 5 * input[at + 1] : 0);
                   }));
}

TEST_CASE("a sampled Gaussian damps a grating as a true one does") {
  const Numbers row = simulate(
      "retina.SimTime(1)\nretina.Input('sineGrating', width=41, height=3, period=9, frequency=0)\n"
      "retina.Create('GaussFilter', 'm', sigma=2, "
      "method='sampled')\nretina.Connect('green_channel', 'm')",
      "m");
  CHECK(row[20] == Approx(std::exp(-8 * M_PI * M_PI / 81)).epsilon(1e-5));
}

TEST_CASE("arrays are read in any byte and memory order, and bad ones are named") {
  const Workspace work;
  work.write("a.npy", npy(">i2", "(2, 3)", {0, 1, 0, 4, 0, 2, 0, 5, 0, 3, '\xff', '\xfa'}, true));
  CHECK(read_npy(work / "a.npy").values == Numbers{1, 2, 3, 4, 5, -6});
  for (const auto& [contents, message] : {std::pair{npy("<c16", "(1,)", ""), "its type is '<c16'"},
                                          {npy("<f8", "(2,)", "12345678"), "cut short"},
                                          {npy("<f8", "(0, 2)", ""), "empty"},
                                          {npy("<f8", "(99999, 99999)", ""), "cut short"},
                                          {npy("<f4", "(1,)", "\xff\xff\xff\xff"), "NaN"},
                                          {npy("|u1", "(1, 1, 1, 1)", "1"), "4 axes"},
                                          {"1,2,3", "not a .npy file"}}) {
    work.write("k.npy", contents);
    work.write("s.py", script("SpaceTimeFilter", "file='k.npy'"));
    const Outcome outcome = work.run("retina s.py --record m");
    CHECK(outcome.status == 2);
    CHECK_CONTAINS(outcome.err, "s.py:3:");
    CHECK_CONTAINS(outcome.err, message);
  }
}
