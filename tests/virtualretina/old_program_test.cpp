#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;

namespace {

void prepare(const Workspace& work, const std::string& generator = "") {
  work.write(
      "m.xml",
      "<file>" + generator +
          "<retina temporal-step__sec='0.005' pixels-per-degree='5'><outer-plexiform-layer>"
          "<linear-version surround-sigma__deg='0.1' "
          "opl-relative-weight='0.5'/></outer-plexiform-layer>"
          "<contrast-gain-control adaptation-sigma__deg='0.1'/><ganglion-layer><spiking-channel "
          "sigma-V='0.3'><square-array/></spiking-channel></ganglion-layer>"
          "<ganglion-layer/></retina></file>");
  for (int frame = 0; frame < 6; ++frame)
    work.write(fmt::format("f/{}.pgm", frame),
               pgm(24, 20, [=](int x, int /*y*/) { return 10 * frame + x; }));
}

}  // namespace

TEST_CASE("the old flags choose frames, and the old files hold the same maps") {
  const Workspace work;
  prepare(work);
  work.succeed(
      "ls -r f/* > list; retina virtualretina -ret m.xml -i list -r 2 -bf 1 -ef 4 -nS 2 -savemap "
      "-saveCP -nodisp");
  CHECK(work.numbers("tmp/inputCP.inr") == Numbers{52, 42, 32});
  CHECK(work.list("tmp/oplFrames").back() == "opl_signal_000002.inr");
  CHECK(work.read("tmp/oplCP.inr")
            .starts_with("#INRIMAGE-4#{\nXDIM=3\nYDIM=1\nZDIM=1\nVDIM=1\nTYPE=float\nPIXSIZE=64 "
                         "bits\nCPU=decm\n\n"));
  CHECK_CONTAINS(work.read("tmp/simulation.txt"),
                 "#Frame_repetition: 2\n#Beginning_frame: 1\n#End_frame: 4\n");
  CHECK(work.read("tmp/simulation.txt").ends_with("#Center_of_retina: \n0 12 10\n"));

  work.succeed(
      "Retina -ret m.xml -r 2 -savemap -initVal 9 -outD old --seed 5 f/*; "
      "retina m.xml --input f --steps-per-frame 2 --set initVal=9 --seed 5 --record bipolar "
      "--record adaptation");
  constexpr std::size_t size = 24 * 20;
  CHECK(work.numbers("old/bipolarFrames/bipolar_signal_000011.inr") ==
        slice(work.numbers("results/bipolar.npy"), 11 * size));
  CHECK(work.numbers("old/cgc_attenuationFrames/cgc_attenuation_signal_000011.inr")[0] ==
        Approx(std::exp(-0.005 * (10 + work.numbers("results/adaptation.npy")[10 * size]))));
  CHECK(largest_lag(work.spikes("old/spikes.spk"), work.spikes("results/spikes.spk")) < 1e-7);
}

TEST_CASE("the old program saves analog layers unasked, and has new noise each time") {
  const Workspace work;
  prepare(work);
  work.succeed(
      "for out in a b; do Retina -ret m.xml -r 5 -outD $out f/* || exit; done; Retina -ret m.xml "
      "-r 0 -f 2 -outD none f/*");
  CHECK(work.list("a") == std::vector<std::string>{"cells.csv", "ganglion_Layer_1", "retina.xml",
                                                   "run.json", "simulation.txt", "spikes.spk"});
  CHECK(work.read("a/spikes.spk") != work.read("b/spikes.spk"));
  CHECK(work.list("none") == std::vector<std::string>{"retina.xml"});
  CHECK_CONTAINS(work.read("none/retina.xml"), R"(size-x__deg="8.8" size-y__deg="7.2")");
}

TEST_CASE("the old program lists microsaccades, and stretches odd frames") {
  const Workspace work;
  prepare(work,
          "<basic-microsaccade-generator amplitude-mean__deg='0.4' amplitude-stdev__deg='0' "
          "period-mean__sec='0.01' period-stdev__sec='0' "
          "saccade-duration-mean__sec='0.005' saccade-duration-stdev__sec='0' "
          "angular-noise__pi-radians='0'/>");
  work.write("small.pgm", pgm(2, 1, [](int x, int /*y*/) { return 77 * x; }));
  const Outcome outcome = work.run("Retina -ret m.xml -r 2 -saveCP f/0.pgm small.pgm");
  CHECK_CONTAINS(outcome.err, "stretched");
  CHECK(work.read("tmp/simulation.txt")
            .ends_with("0 12 10\n0,12,10\n0.005,12,10\n0.01,14,10\n0.015,16,10\n"));
  CHECK(work.numbers("tmp/inputCP.inr") == Numbers{12, 12, 77, 77});
  CHECK_CONTAINS(work.run("Retina -savemaps f/*").err, "did you mean '-savemap'?");
}
