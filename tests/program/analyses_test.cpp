#include <algorithm>
#include <cmath>

#include "figures/axes.hpp"
#include "figures/pixels.hpp"
#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina;
using namespace retina::testing;

TEST_CASE("LN analysis recovers a known filter and nonlinearity") {
  const Workspace work;
  work.write("s.py", R"(
    retina.TempStep(2); retina.SimTime(30000); retina.NumTrials(4)
    retina.Input('whiteNoise', width=1, height=1, mean=0.5, contrast1=0.2)
    retina.Create('LinearFilter', 'linear', type='Exp', tau=20)
    retina.Create('SigmoidNonLinearity', 'cell', slope=0.2, offset=0.2 * 130, max=50)
    retina.Connect('red_channel', 'linear'); retina.Connect('linear', 'cell')
    retina.Multimeter('Linear-Nonlinear', 'ln', 'cell', x=0, y=0, segment=1000, interval=20, start=500, rangePlot=200)
  )");
  work.succeed("retina s.py && retina s.py --format npy");
  const double c = std::exp(-0.1);
  Numbers filter{0};  // The connection between the two modules is one step late.
  while (filter.size() < 100) filter.push_back((1 - c) * std::pow(c, filter.size() - 1));
  CHECK(correlation(work.numbers("results/ln_filter.csv"), filter) > 0.99);
  CHECK(work.numbers("results/ln_filter.csv", 0).back() == 198);
  CHECK(slice(work.numbers("results/ln_filter.npy"), 1, SIZE_MAX, 2) ==
        work.numbers("results/ln_filter.csv"));

  // g has the stimulus's variance, where the filter's output has (1 - c)/(1 + c) of it.
  const Numbers g = slice(work.numbers("results/ln_nonlinearity.csv", 0), 4, 34);
  Numbers want(g.size());
  std::ranges::transform(g, want.begin(), [&](double x) {
    return 50 / (1 + std::exp(-0.2 * (127.5 + 255 * x * std::sqrt((1 - c) / (1 + c)) - 130)));
  });
  CHECK(highest(want) - lowest(want) > 40);
  CHECK(largest_difference(slice(work.numbers("results/ln_nonlinearity.csv"), 4, 34), want) < 1);
}

TEST_CASE("LN filters agree with those that COREM recorded") {
  const Workspace work;
  std::filesystem::create_symlink(source_folder() / "tests/data/corem/ln", work / "ln");
  work.succeed("corem ln/script.py");
  for (const std::string title : {"high", "low"}) {
    CHECK(work.numbers("results/" + title + "Fx") == work.numbers("ln/expected/" + title + "Fx"));
    CHECK(correlation(work.numbers("results/" + title + "Fy"),
                      work.numbers("ln/expected/" + title + "Fy")) > 0.99);
    CHECK(work.numbers("results/" + title + "NLx").size() ==
          work.numbers("results/" + title + "NLy").size());
    CHECK(work.has("results/" + title + ".png"));
  }
}

TEST_CASE("LN analysis of a constant says so, and its figures are whole") {
  const Workspace work;
  work.write("s.py", R"(
    retina.SimTime(500); retina.Input('whiteNoise', width=1, height=1, mean=0.5, contrast1=0.2)
    retina.Multimeter('Linear-Nonlinear', 'ln', 'zeros', x=0, y=0, segment=50, interval=5, start=0)
    retina.Multimeter('temporal', 'trace', 'zeros', x=0, y=0)
  )");
  const Outcome outcome = work.run("retina s.py");
  CHECK(outcome.status == 0);
  CHECK_CONTAINS(outcome.err, "the response is constant");
  CHECK(work.read("results/ln_filter.csv") == "lag_ms,weight\n");
  CHECK(has_clear_border(work.image("-i results/ln.png")));

  const Image trace = work.image("-i results/trace.png");
  const Region area = data_area(trace);
  const Region line = box_of(solid(trace), accent, area);
  CHECK(line.height <= 2);
  CHECK(line.y == Approx(area.y + area.height / 2.0).margin(2));
  CHECK(line.width > area.width - 8);

  CHECK_CONTAINS(work.run("retina s.py --set Input.contrast1=0").err, "the stimulus is constant");
}

TEST_CASE("the harmonics of a stream leave out its last, unfinished cycle") {
  // A square wave has a third harmonic, which only whole cycles keep out of the fit.
  const Workspace work;
  std::string frames;
  for (int i = 0; i < 2013; ++i)
    frames += pgm(1, 1, [=](int, int) { return i % 20 < 10 ? 200 : 0; });
  work.write("frames", frames);
  work.write("s.py", R"(
    retina.Input('sequence', 'none')
    retina.Multimeter('harmonics', 'h', 'red_channel', x=0, y=0, frequency=50)
  )");
  work.succeed("retina s.py --no-plots --input - < frames");
  CHECK(largest_difference(work.numbers("results/h.csv"), {100, 20 / std::sin(M_PI / 20), 0}) <
        1e-9);
}

TEST_CASE("the harmonics of a squared cosine are its closed form") {
  // (2 + cos a)^2 = 4.5 + 4 cos a + 0.5 cos 2a, with a = 2 pi 3 t + 45 degrees.
  const Workspace work;
  work.write("s.py", R"(
    retina.SimTime(1250); retina.NumTrials(2)
    retina.Input('grating', width=1, height=1, type=1, period=9, freq=3, phi_t=0.25, Lum=2, Contr=0.5)
    retina.Create('StaticNonLinearity', 'square', exponent=2); retina.Connect('red_channel', 'square')
    retina.Multimeter('harmonics', 'h', 'square', x=0, y=0, startTime=70)
  )");
  work.succeed("retina s.py");
  CHECK(work.numbers("results/h.csv", 0) == Numbers{0, 3, 6});
  CHECK(largest_difference(work.numbers("results/h.csv", 1), {4.5, 4, 0.5}) < 1e-9);
  CHECK(largest_difference(work.numbers("results/h.csv", 2), {0, 45, 90}) < 1e-7);
  CHECK_CONTAINS(work.run("retina s.py --set h.frequency=0.5").err, "one cycle takes 2000 ms");
  CHECK_CONTAINS(work.run("retina s.py --set h.frequency=6").err, "has another frequency");
  CHECK_CONTAINS(work.run("retina s.py --set Input.freq=0").err, "none of its own");
}
