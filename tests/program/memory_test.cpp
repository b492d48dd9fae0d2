#include "every_recorder.hpp"
#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;

namespace {

/// The buffers of every_recorder have a fixed size, which a brief run does not fill.
constexpr long buffer_kilobytes = 5000;

long peak_kilobytes(const Workspace& work, const std::string& options) {
  const Outcome outcome = work.run("exec retina s.py --format npy " + options);
  INFO(outcome.err);
  REQUIRE(outcome.status == 0);
  // A peak that is only this process's own would hide any growth.
  if (can_measure_memory()) REQUIRE(outcome.peak_kilobytes > work.run("true").peak_kilobytes);
  return outcome.peak_kilobytes;
}

}  // namespace

TEST_CASE("memory does not grow with simulated time") {
  const Workspace work;
  work.write("s.py", R"(
    retina.NumTrials(2); retina.Input('grating', width=5, height=4, period=3, freq=2, Lum=1, Contr=0.5)
    retina.Create('LinearFilter', 'm', type='Exp', tau=5); retina.Connect('rods', 'm')
    retina.Multimeter('temporal', 'cell', 'm', x=1, y=1)
  )");
  const long brief = peak_kilobytes(work, "--set SimTime=2e4");
  const long lasting = peak_kilobytes(work, "--set SimTime=2e6");
  CHECK(work.numbers("results/cell.npy").size() == 2'000'000);
  CHECK(lasting < brief + 2000);
}

TEST_CASE("memory does not grow with simulated time, with every recorder and figure") {
  const Workspace work;
  work.write("s.py",
             "retina.NumTrials(2); retina.Input('whiteNoise', width=1, height=1, mean=0.3, "
             "contrast1=0.2)" +
                 every_recorder);
  const long brief = peak_kilobytes(work, "--set SimTime=1e3");
  const long lasting = peak_kilobytes(work, "--set SimTime=1e6");
  CHECK(work.numbers("results/cell.npy").size() == 1'000'000);
  CHECK(lasting < brief + buffer_kilobytes);
}

TEST_CASE("memory does not grow with the frames that come through a pipe") {
  const Workspace work;
  work.write("s.py", "retina.Input('sequence', '-', timing='exact')" + every_recorder);
  for (const int count : {1000, 100'000}) {
    std::string frames;
    for (int i = 0; i < count; ++i)
      frames += pgm(2, 2, [=](int x, int y) { return (x + y + i) % 97; });
    work.write(std::to_string(count), frames);
  }
  const long brief = peak_kilobytes(work, "< <(cat 1000)");
  const long lasting = peak_kilobytes(work, "< <(cat 100000)");
  CHECK(work.numbers("results/cell.npy").size() == 100'000);
  CHECK(lasting < brief + buffer_kilobytes);
}

TEST_CASE("a run that cannot fit in memory is refused before that is allocated") {
  if (!can_measure_memory()) return;
  const std::string greedy = GENERATE(
      "retina.Create('LinearFilter', 'm', type='Gamma', tau=9, n=1000); retina.Connect('rods', "
      "'m')",
      "retina.Create('LinearFilter', 'm', type='Gamma', tau=9, n=150, initial='steady'); "
      "retina.Connect('rods', 'm')",
      "retina.Create('Rectifier', 'm'); retina.Connect('rods', 'm', delay=5000)",
      "retina.Create('SpaceTimeFilter', 'm', tau=100); retina.Connect('rods', 'm')",
      "retina.Create('Eye', 'm', zoom=10); retina.Connect('rods', 'm')",
      "retina.Create('Rectifier', 'm'); retina.Multimeter('sta', 'sta', 'rods', x=0, y=0, "
      "taps=500)",
      "retina.Create('Rectifier', 'm'); retina.Multimeter('Linear-Nonlinear', 'ln', 'm', x=0, y=0, "
      "segment=1e7, interval=1, start=0)");
  CAPTURE(greedy);
  const Workspace work;
  work.write("s.py",
             "retina.SimTime(1e8); retina.Input('grating', width=1000, height=1000, period=3, "
             "freq=2, Lum=1, Contr=0.5)\n" +
                 greedy);
  const Outcome outcome = work.run("ulimit -v 2000000; ulimit -t 5; exec retina s.py --record m");
  CHECK(outcome.status == 2);
  CHECK_CONTAINS(outcome.err, "GB of memory and the limit here is 2.05 GB");
  CHECK(outcome.peak_kilobytes < 100'000);
  CHECK_FALSE(work.has("results"));
}

TEST_CASE("a computed stimulus counts in the estimate, and is not painted before it") {
  if (!can_measure_memory()) return;
  // The source's plane is 0.65 GB, and so is each of the stimulus's pictures.
  const std::string input = GENERATE(
      "'grating', period=3, freq=2, Lum=1, Contr=0.5", "'sineGrating', period=1, frequency=2",
      "'spot', radius=1",
      "'fixationalMovGrating', circle_radius=9, jitter_period=5, spatial_period=9, step_size=1, "
      "type1=0, Lum=1, Contr=0.5");
  CAPTURE(input);
  const Workspace work;
  work.write("s.py", "retina.SimTime(1); retina.Input(" + input +
                         ", width=9000, height=9000)\n"
                         "retina.Multimeter('temporal', 'cell', 'rods', x=0, y=0)");
  const Outcome outcome = work.run("ulimit -v 1200000; exec retina s.py");
  CHECK(outcome.status == 2);
  CHECK_CONTAINS(outcome.err, "GB of memory and the limit here is 1.23 GB");
  CHECK(outcome.peak_kilobytes < 100'000);
}

TEST_CASE("a run that outgrows its estimate says so, and is marked incomplete") {
  if (!can_measure_memory()) return;
  const Workspace work;
  work.write("s.py", R"(
    retina.SimTime(20); retina.Input('checkerboard', width=2500, height=2500, frame_period=1)
    retina.Multimeter('temporal', 'cell', 'rods', x=0, y=0)
  )");
  const Outcome outcome = work.run("ulimit -v 300000; retina s.py --threads 1");
  CHECK(outcome.status == 2);
  CHECK_CONTAINS(outcome.err, "memory");
  CHECK_CONTAINS(work.read("results/run.json"), "the limit of the memory");
}
