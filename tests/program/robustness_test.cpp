#include <fmt/core.h>

#include <algorithm>
#include <csignal>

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

bool has_hidden_files(const Workspace& work) {
  return std::ranges::any_of(work.list("results"),
                             [](const std::string& name) { return name.starts_with('.'); });
}

/// Starts an endless run, and returns once it has stored some steps.
pid_t start_endless_run(const Workspace& work) {
  work.write("s.py", model);
  const pid_t process = work.start("exec retina s.py --set SimTime=1e11 --record m");
  wait_until([&] {
    return std::ranges::count_if(work.list("results"), [](const std::string& name) {
             return name.ends_with("-cell.csv");
           }) > 0;
  });
  return process;
}

}  // namespace

TEST_CASE("a signal leaves valid files, marked incomplete") {
  const Workspace work;
  const pid_t process = start_endless_run(work);
  kill(process, GENERATE(SIGINT, SIGTERM));
  CHECK(work.finish(process).status == 130);
  const std::size_t steps = work.numbers("results/cell.csv").size();
  CHECK(steps > 0);
  CHECK(work.numbers("results/m.npy").size() == 20 * steps);
  CHECK_CONTAINS(work.read("results/run.json"), "\"completed\": false");
  CHECK_CONTAINS(work.read("results/run.json"),
                 fmt::format("\"steps_of_unfinished_trial\": {},", steps));
  CHECK_FALSE(has_hidden_files(work));
}

TEST_CASE("a second run is refused, and a killed one leaves nothing half-written under its name") {
  const Workspace work;
  work.write("results/mine.txt", "keep");
  const pid_t process = start_endless_run(work);
  const Outcome second = work.run("retina s.py");
  kill(process, SIGKILL);
  CHECK(work.finish(process).status == -SIGKILL);
  CHECK(second.status == 2);
  CHECK_CONTAINS(second.err, "another run is writing");
  CHECK_FALSE(work.has("results/cell.csv"));
  CHECK_CONTAINS(work.read("results/run.json"), "\"completed\": false");
  work.succeed("retina s.py");
  CHECK_FALSE(has_hidden_files(work));
  CHECK(work.read("results/mine.txt") == "keep");
}

TEST_CASE("a disk that takes no more leaves valid files") {
  const Workspace work;
  work.write("s.py", model);
  const Outcome outcome = work.run("ulimit -f 1000; retina s.py --set SimTime=1e6 --record m");
  CHECK(outcome.status == 1);
  CHECK_CONTAINS(outcome.err, "cannot write");
  CHECK(work.numbers("results/m.npy").size() > 1000);
  CHECK(work.numbers("results/cell.csv").size() > 1000);
  CHECK_CONTAINS(work.read("results/run.json"), "\"completed\": false");
}

TEST_CASE("what was recorded before a NaN stays") {
  const Workspace work;
  work.write("s.py", model +
                         "retina.Create('StaticNonLinearity', 'root', offset=-0.5, exponent=0.5, "
                         "initial=1)\nretina.Connect('rods', 'root')");
  const Outcome outcome =
      work.run("retina s.py --record root --set Input.Contr=2 --set Input.length1=0.04");
  CHECK(outcome.status == 2);
  CHECK_CONTAINS(outcome.err, "the module 'root' became NaN in step 40");
  CHECK(work.numbers("results/cell.csv").size() == 40);
  CHECK(work.numbers("results/root.npy").size() == 40 * 20);
}

TEST_CASE("1,700 multimeters are written with few open files") {
  const Workspace work;
  std::string script = model;
  for (int i = 0; i < 1700; ++i)
    script += "retina.multimeter('temporal','cell','m',{'x','1','y','1'},'Show','False')\n";
  work.write("s.py", script);
  work.succeed("ulimit -n 256; corem s.py --set SimTime=400");
  CHECK(work.numbers("results/cell").size() == 400);
  for (const char* file : {"results/cell_2", "results/cell_1701"})
    CHECK(work.read(file) == work.read("results/cell"));
}

TEST_CASE("memory does not grow with simulated time") {
  const Workspace work;
  work.write("s.py", model + "retina.NumTrials(2)");
  const long brief = work.run("exec retina s.py --format npy --set SimTime=2e4").peak_kilobytes;
  const long lasting = work.run("exec retina s.py --format npy --set SimTime=2e6").peak_kilobytes;
  CHECK(work.numbers("results/cell.npy").size() == 2'000'000);
  CHECK(lasting < brief + 2000);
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

TEST_CASE("an output may not leave the working and results folders, or replace the script") {
  const Workspace work;
  work.write("s.py",
             model + "retina.Output('sequence', 'Output_o'); retina.Connect('m', 'Output_o')");
  work.succeed("ln -s .. up");
  for (const std::string file : {"../o.inr", "results/../../o.inr", "up/o.inr"}) {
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
      {"--set Input.width=2000 --set Input.height=2000 --set m.type=Gamma --set m.n=1000",
       "GB of memory"},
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
