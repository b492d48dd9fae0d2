#include <fmt/core.h>

#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;

namespace {

const std::string model = R"(
  retina.SimTime(100)
  retina.Input('grating', width=5, height=4, period=3, freq=2, Lum=1, Contr=0.5)
  retina.Create('LinearFilter', 'm', type='Exp', tau=5)
  retina.Connect('rods', 'm')
  retina.Multimeter('temporal', 'cell', 'm', x=1, y=1)
)";

}  // namespace

TEST_CASE("1,700 multimeters are written with few open files") {
  const Workspace work;
  std::string script = model;
  for (int i = 0; i < 1700; ++i)
    script += "retina.multimeter('temporal','cell','m',{'x','1','y','1'},'Show','False')\n";
  work.write("s.py", script);
  work.succeed(
      "ulimit -n 256; corem s.py --set SimTime=400 && retina s.py --no-plots --set SimTime=400 "
      "--set NumTrials=2 -o csv");
  const Numbers first = work.numbers("results/cell");
  CHECK(first.size() == 400);
  for (int i = 2; i <= 1701; ++i) {
    REQUIRE(work.numbers(fmt::format("results/cell_{}", i)) == first);
    REQUIRE(work.read(fmt::format("csv/cell_{}.csv", i)) == work.read("csv/cell.csv"));
  }
  CHECK(work.numbers("csv/cell.csv") == first);
}

TEST_CASE("a title stays text, inside the results folder") {
  const Workspace work;
  std::string script = model;
  for (const char* title : {"../x", "a/b", "=1+1", "$(touch pwned)", "run.json", "", "caf\xE9"})
    script +=
        fmt::format("retina.Multimeter('temporal', '{}', 'm', x=0, y=0, Show=False)\n", title);
  work.write("s.py", script);
  work.succeed("corem s.py --no-plots");
  CHECK(work.list(".") == std::vector<std::string>{"results", "s.py"});
  CHECK(work.list("results") == std::vector<std::string>{"$(touch pwned)", "=1+1", "_._x", "a_b",
                                                         "caf\u00e9", "cell", "run.json",
                                                         "run.json_2", "untitled"});
}

TEST_CASE("names reach neither a shell nor a spreadsheet's formulas") {
  const Workspace work;
  const std::string name = R"(a "b" $(touch pwned) `touch pwned`; 'c')";
  work.write(name + ".py", R"script(
    retina.Input('sequence', 'none')
    retina.Create('IntegrateAndFire', '=1+1'); retina.Connect('red_channel', '=1+1')
    retina.Output('spike_times', 'Output_s', 'results/$(touch pwned).spk'); retina.Connect('=1+1', 'Output_s')
  )script");
  work.write("frame.pgm", pgm(2, 2, [](int, int) { return 200; }));
  work.write("name", name);
  work.succeed(R"sh(name=$(<name); for kind in png jpg tif bmp; do
      ffmpeg -v error -i frame.pgm "$name.$kind" &&
      retina "$name.py" --input "$name.$kind" --set SimTime=50 -o "$name" || exit; done)sh");
  CHECK(work.run("find .. -name pwned").out.empty());
  CHECK_FALSE(work.spikes(name + "/$(touch pwned).spk").empty());
  CHECK_CONTAINS(work.read(name + "/cells.csv"), "'=1+1");
}

TEST_CASE("an output may not leave the working and results folders, or replace the script") {
  const Workspace work;
  work.write("s.py",
             model + "retina.Output('sequence', 'Output_o'); retina.Connect('m', 'Output_o')");
  work.succeed("ln -s .. up");
  for (const std::string file : {"../o.inr", "results/../../o.inr", "up/o.inr", "$PWD/../o.inr"}) {
    const Outcome outcome = work.run("retina s.py --set Output_o.file=" + file);
    CHECK(outcome.status == 2);
    CHECK_CONTAINS(outcome.err, "--allow-outside");
  }
  CHECK_FALSE(work.has("../o.inr"));
  CHECK_CONTAINS(work.run("retina s.py --set Output_o.file=s.py").err, "the run's own script");
  work.succeed(
      "retina s.py --set Output_o.file=../o.inr --allow-outside && retina s.py --set "
      "Output_o.file=results/a/o.inr -o ../elsewhere");
  CHECK(work.read("../o.inr") == work.read("../elsewhere/a/o.inr"));
}

TEST_CASE("what cannot be run is refused with exit status 2, before anything is written") {
  const auto [options, message] = GENERATE(table<std::string, std::string>({
      {"--set cell.x=5", "the layer is 5 wide and 4 high"},
      {"--set cell.startTime=100", "the run's last step starts at 99 ms"},
      {"--set SimTime=1e300", "the limit of 1000000000000"},
      {"--set Input.width=30000 --set Input.height=30000", "the limit is 32768 pixels a side"},
      {"--record n", "there is no module 'n'"},
      {"--formt csv", "did you mean '--format'?"},
      {"--precision half", "must be double or single"},
      {"--threads 0", "from 1 to 1024"},
      {"--fps 30", "add --input"},
      {"-o s.py", "cannot write to the folder"},
  }));
  const Workspace work;
  work.write("s.py", model);
  const Outcome outcome = work.run("ulimit -v 2000000; retina s.py " + options);
  CHECK(outcome.status == 2);
  CHECK_CONTAINS(outcome.err, message);
  CHECK_FALSE(work.has("results"));
}

TEST_CASE("check, graph and modules describe without running") {
  const Workspace work;
  work.write("s.py", model);
  CHECK_CONTAINS(work.run("retina check s.py").out, "100 steps of 1 ms");
  CHECK_CONTAINS(work.run("retina graph s.py").out, "\"rods\" -> \"m\"");
  CHECK_CONTAINS(work.run("retina modules").out, "ShortTermPlasticity");
  CHECK_CONTAINS(work.run("retina modules gaussfilter").out, "spaceVariantSigma");
  CHECK_FALSE(work.has("results"));
  // To renew the page: retina modules --markdown > docs/reference.md
  CHECK(work.run("retina modules --markdown").out ==
        work.read(source_folder() / "docs/reference.md"));
}
