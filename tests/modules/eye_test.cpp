#include <cmath>

#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;

namespace {

/// The frame is a ramp, so the window's first cell tells where it is.
void run_eye(const Workspace& work, const std::string& parameters,
             const std::string& options = "") {
  work.write("ramp.pgm", pgm(60, 50, [](int x, int y) { return x + 3 * y; }));
  work.write(
      "s.py",
      "retina.SimTime(40000)\nretina.PixelsPerDegree(10)\nretina.Input('sequence', 'ramp.pgm')\n"
      "retina.Create('Eye', 'eye', " +
          parameters +
          ")\nretina.Connect('red_channel', 'eye')\n"
          "retina.Multimeter('temporal', 'corner', 'eye', x=0, y=0)\n"
          "retina.Output('gaze', 'gaze')\nretina.Connect('eye', 'gaze')\n");
  work.succeed("retina s.py --no-plots " + options);
}

void check_window_follows_gaze(const Workspace& work, double width, double height) {
  Numbers want = work.numbers("results/gaze.csv", 1);
  const Numbers y = work.numbers("results/gaze.csv", 2);
  for (std::size_t i = 0; i < want.size(); ++i) want[i] += 3 * (y[i] - height / 2) - width / 2;
  CHECK(largest_difference(work.numbers("results/corner.csv"), want) < 1e-11);
}

}  // namespace

TEST_CASE("drift has its deviation and correlation time, and moves the picture between pixels") {
  const Workspace work;
  run_eye(work, "drift=0.2, drift_tau=20");
  check_window_follows_gaze(work, 44, 34);
  const Numbers x = work.numbers("results/gaze.csv", 1);
  CHECK(mean(x) == Approx(30).margin(0.25));
  CHECK(deviation(x) == Approx(2).epsilon(0.07));
  CHECK(correlation(slice(x, 0, x.size() - 20), slice(x, 20)) == Approx(std::exp(-1)).margin(0.07));
  CHECK(std::abs(correlation(x, work.numbers("results/gaze.csv", 2))) < 0.1);
}

TEST_CASE("microsaccades come at their interval, with their length, and aim home") {
  const Workspace work;
  run_eye(work, "saccade_amplitude=0.8, saccade_interval=89, saccade_duration=10");
  check_window_follows_gaze(work, 28, 18);
  const Numbers x = work.numbers("results/gaze.csv", 1);
  const Numbers y = work.numbers("results/gaze.csv", 2);
  Numbers lengths;
  for (std::size_t start = 0; start + 100 < x.size(); start += 100) {
    REQUIRE(deviation(slice(x, start, start + 89)) == 0);
    lengths.push_back(std::hypot(x[start + 100] - x[start], y[start + 100] - y[start]));
  }
  CHECK(mean(lengths) == Approx(8 * 1.1).margin(0.1));
  CHECK(deviation(x) < 6);
}

TEST_CASE("an eye enlarges the frame, and sees black beyond it") {
  const Workspace work;
  run_eye(work, "zoom=2, x=61, y=1", "--set SimTime=1 --record eye");
  const Numbers cells = work.numbers("results/eye.npy");
  REQUIRE(cells.size() == 122 * 2);
  CHECK(slice(cells, 122 + 116) == Numbers{58, 58, 59, 59, 0, 0});
}
