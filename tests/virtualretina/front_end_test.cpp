#include <fmt/core.h>

#include <cmath>

#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;

namespace {

constexpr const char* linear =
    "<linear-version surround-sigma__deg='0.2' opl-relative-weight='0.5'/>";

void write_model(const Workspace& work, const std::string& opl, const std::string& rest = "") {
  work.write(
      "m.xml",
      "<?xml version='1.0'?>\n<file><retina temporal-step__sec='0.005' pixels-per-degree='5'>\n"
      "<outer-plexiform-layer>" +
          opl + "</outer-plexiform-layer>\n" + rest + "\n</retina></file>\n");
  work.write("frames/0.pgm", pgm(20, 20, [](int /*x*/, int /*y*/) { return 100; }));
}

}  // namespace

TEST_CASE("faults in an XML model are named, with their place") {
  const auto [opl, rest, status, message] =
      GENERATE(table<std::string, std::string, int, std::string>(
          {{linear, "<ganglion-layer sing='1'/>", 0,
            "m.xml:4:17: warning: <ganglion-layer> has no attribute 'sing', so it is ignored; did "
            "you mean 'sign'?"},
           {linear, "<parvocellular-ganglion-layer/>", 0, "did you mean 'ganglion-layer'?"},
           {linear, "<basic-microsaccade-generator/>", 0,
            "it belongs in <retina-description-file>"},
           {linear, "<log-polar-scheme/><log-polar-scheme/>", 0,
            "only the first log-polar-scheme counts"},
           {"<linear-version center-n__uint='2.7'/>", "", 0, "2.7 counts as 2"},
           {"<linear-version leaky-heat-equation='True'/>", "", 2,
            "m.xml:3:61: error: 'leaky-heat-equation' must be a whole number"},
           {"<linear-version center-tau__sec='0,5'/>", "", 2, "write 0.5"},
           {"<linear-version center-tau__sec=''/>", "", 2, "'center-tau__sec' must be a number"},
           {"<linear-version center-tau__sec='0' leaky-heat-equation='1'/>", "", 2,
            "must be above 0 with the leaky heat"},
           {"<linear-version><undershoot tau__sec='1'/></linear-version>", "", 2,
            "needs 'relative-weight'"},
           {"", "", 2, "needs an element linear-version or luminance-gain-control-version"},
           {linear, "<contrast-gain-control bipolar-inert-leaks__Hz='0'/>", 2,
            "must be a number above 0"},
           {linear,
            "<ganglion-layer><spiking-channel><all-units><unit/></all-units></spiking-channel></"
            "ganglion-layer>",
            2, "even where units are listed"},
           {linear,
            "<ganglion-layer><spiking-channel><square-array/><all-units><unit "
            "mvaspike-id='7'/></all-units></spiking-channel></ganglion-layer>",
            2, "has the id 7"},
           {linear, "<ganglion-layer>", 2, "m.xml:5:3: error: this is not valid XML"}}));
  const Workspace work;
  write_model(work, opl, rest);
  const Outcome outcome = work.run("retina m.xml --input frames --no-plots");
  CHECK(outcome.status == status);
  CHECK_CONTAINS(outcome.err, message);
}

TEST_CASE("entities are neither fetched nor expanded") {
  const Workspace work;
  write_model(work, "<linear-version center-tau__sec='&tau;'/>");
  work.write("tau.txt", "0.01");
  const std::string model = work.read("m.xml");
  for (const char* entity :
       {"SYSTEM 'tau.txt'", "'0.01'", "'&a;&a;'><!ENTITY a '&b;&b;'><!ENTITY b '1'"}) {
    work.write("e.xml", fmt::format("<!DOCTYPE file [<!ENTITY tau {}>]>{}", entity,
                                    model.substr(model.find('\n'))));
    CHECK_CONTAINS(work.run("retina check e.xml").err, "not '&tau;'");
  }
}

TEST_CASE("XML is read as editors save it") {
  const Workspace work;
  write_model(work, linear);
  work.succeed(
      "retina convert m.xml > want.py; mkdir a b c; sed 's/$/\\r/; 1s/^/\\xef\\xbb\\xbf/' m.xml > "
      "a/m.xml; "
      "iconv -t UTF-16 m.xml > b/m.xml; sed \"s/'0.5'/\u201C0.5\u201D/; s/ opl/\u00A0opl/\" m.xml "
      "> c/m.xml; "
      "mkdir d; sed 's/ opl/\\n\\topl/; 2s/^/<!-- caf\\xe9 -->/; s/0[.]5/+.5e0/' m.xml | head -c "
      "-1 > d/m.xml; "
      "for each in a b c d; do retina convert $each/m.xml > $each.py || exit; done");
  for (const char* got : {"a.py", "b.py", "c.py", "d.py"})
    CHECK(work.read(got) == work.read("want.py"));
}

TEST_CASE("--set reaches attributes, modules and initVal") {
  const Workspace work;
  write_model(work, linear,
              "<ganglion-layer transient-relative-weight='0'/><ganglion-layer "
              "transient-relative-weight='0'/>");
  const auto last_of = [&](const std::string& id, const std::string& options) {
    work.succeed(
        fmt::format("retina m.xml --input frames --steps-per-frame 100 --no-plots --record {} {}",
                    id, options));
    return work.numbers("results/" + id + ".npy").back();
  };
  CHECK(last_of("opl", "") == Approx(0.5 * 100 / 255));
  CHECK(last_of("opl", "--set opl-amplification=4 --set linear-version.opl-relative-weight=0") ==
        Approx(4.0 * 100 / 255));
  CHECK_CONTAINS(work.read("results/retina.xml"), "opl-amplification=\"4\"");
  CHECK(last_of("center", "--set center.tau=1e12 --set initVal=51") == Approx(0.2));
  CHECK_CONTAINS(work.read("results/retina.xml"), "does not show");
  CHECK(last_of("ganglion_0", "--set ganglion_1.bipolar-amplification__Hz=0") > 80);
  CHECK(last_of("ganglion_1", "--set ganglion_1.bipolar-amplification__Hz=0") == Approx(70));
  CHECK_CONTAINS(work.run("retina check m.xml --set sigma-V=1").err,
                 "no element that 'sigma-V' fits");
}

TEST_CASE("the luminance-gain version settles where its shunt balances the light") {
  const Workspace work;
  write_model(work, "<luminance-gain-control-version relative-weight-surround-center='0.25'/>");
  work.succeed("retina m.xml --input frames --steps-per-frame 300 --no-plots");
  // R (10 + 200 R) = 100.
  CHECK(work.numbers("results/opl.inr").back() ==
        Approx(0.75 * (std::sqrt(80100) - 10) / 400).epsilon(1e-5));
}

TEST_CASE("at higher contrast the gain falls and the phase advances") {
  const Workspace work;
  work.succeed("retina convert cat_x_cell.xml > s.py");
  work.write(
      "s.py",
      work.read("s.py") +
          "retina.SimTime(2000)\n"
          "retina.Input('grating', width=64, height=64, period=16, freq=4, Lum=127.5, Contr=1)\n"
          "retina.Multimeter('harmonics', 'f', 'bipolar', x=32, y=32, frequency=4, "
          "startTime=1000)\n");
  const auto response_at = [&](double contrast, const char* options = "") {
    work.succeed(fmt::format("retina s.py --no-plots --set Input.Contr={} {}", contrast, options));
    return std::pair(work.numbers("results/f.csv", 1)[1] / contrast,
                     work.numbers("results/f.csv", 2)[1]);
  };
  for (const double contrast : {0.05, 0.1, 0.2, 0.4}) {
    const auto [gain, phase] = response_at(contrast);
    const auto [higher_gain, higher_phase] = response_at(2 * contrast);
    CHECK(higher_gain < 0.95 * gain);
    CHECK(std::remainder(higher_phase - phase, 360) > 2);
  }
  const char* no_feedback = "--set adaptation_drive.gain=0";
  CHECK(response_at(0.8, no_feedback).first ==
        Approx(response_at(0.05, no_feedback).first).epsilon(1e-3));
}

TEST_CASE("the shipped XML models answer the moving shapes") {
  const auto [name, steps] = GENERATE(table<std::string, int>(
      {{"convis_default", 4}, {"cat_x_cell", 20}, {"primate_parvo_magno", 8}}));
  const Workspace work;
  const Outcome outcome =
      work.run(fmt::format("retina {} --input ../input_sequences/moving_shapes --steps-per-frame "
                           "{} --record ganglion_0 --record ganglion_1",
                           name, steps));
  REQUIRE(outcome.status == 0);
  CHECK(outcome.err.find("warning") == std::string::npos);
  CHECK(correlation(work.numbers("results/ganglion_0.npy"),
                    work.numbers("results/ganglion_1.npy")) < -0.6);
  CHECK(work.spikes("results/spikes.spk").size() > 10000);
  CHECK(work.has("results/spikes.png"));
}
