// However a run ends, what has a final name is valid.

#include <algorithm>
#include <csignal>
#include <nlohmann/json.hpp>

#include "every_recorder.hpp"
#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;

namespace {

const std::string endless =
    "retina.SimTime(1e11); retina.Input('grating', width=5, height=4, period=3, freq=2, Lum=200, "
    "Contr=0.5)" +
    every_recorder;

std::string hidden_files(const Workspace& work) { return work.run("find results -name '.*'").out; }

/// Returns once the run has stored some steps.
pid_t start_run(const Workspace& work, const std::string& options = "") {
  work.write("s.py", endless);
  const pid_t process = work.start("exec retina s.py --record m " + options);
  wait_until([&] { return hidden_files(work).find("-cell.csv") != std::string::npos; });
  return process;
}

/// Reads every result of a run that ended early, and returns the steps that each series holds.
Numbers steps_saved(const Workspace& work, const std::string& cause) {
  const auto manifest = nlohmann::json::parse(work.read("results/run.json"));
  CHECK(manifest["completed"] == false);
  CHECK_CONTAINS(manifest["stopped_by"].get<std::string>(), cause);
  CHECK_CONTAINS(work.read("results/index.html"), "This run is incomplete");
  CHECK(hidden_files(work).empty());
  CHECK(manifest["files"].size() + 1 == work.list("results").size());
  for (const std::string& name : work.list("results")) {
    CAPTURE(name);
    if (name.ends_with(".png"))
      CHECK(work.read("results/" + name).ends_with("IEND\xAE\x42\x60\x82"));
    if (name.ends_with(".csv") || name.ends_with(".spk"))
      CHECK(work.read("results/" + name).ends_with('\n'));
    if (name.ends_with(".spk")) CHECK_FALSE(work.spikes("results/" + name).empty());
  }
  CHECK(work.numbers("results/sta.npy").size() == 20);
  Numbers steps;
  for (const std::string file :
       {"cell.csv", "all.csv", "gaze.csv", "m.npy", "matrix.npy", "sequence.inr"})
    steps.push_back(static_cast<double>(work.numbers("results/" + file).size()) /
                    (file.ends_with(".csv") ? 1 : 20));
  return steps;
}

}  // namespace

TEST_CASE("a signal leaves valid files, marked incomplete") {
  const Workspace work;
  const pid_t process = start_run(work);
  kill(process, GENERATE(SIGINT, SIGTERM));
  CHECK(work.finish(process).status == 130);
  const double steps =
      nlohmann::json::parse(work.read("results/run.json"))["steps_of_unfinished_trial"];
  CHECK(steps > 0);
  CHECK(steps_saved(work, "interrupted") == Numbers(6, steps));
}

TEST_CASE("a disk that takes no more leaves valid files") {
  const Workspace work;
  work.write("s.py", endless);
  const Outcome outcome = work.run("ulimit -f 1000; retina s.py --record m");
  CHECK(outcome.status == 1);
  CHECK_CONTAINS(outcome.err, "cannot write");
  CHECK(lowest(steps_saved(work, "cannot write")) > 1000);
}

TEST_CASE("what was recorded before a NaN stays") {
  const Workspace work;
  work.write("s.py", endless);
  const Outcome outcome = work.run(
      "retina s.py --record m --set m.exponent=1.5 --set Input.freq=0 --set Input.Contr=3 --set "
      "Input.length1=0.04");
  CHECK(outcome.status == 2);
  CHECK_CONTAINS(outcome.err,
                 "the module 'm' became NaN in step 40 (t = 40 ms) at pixel x = 0, y = 0");
  CHECK(steps_saved(work, "became NaN") == Numbers(6, 40));
}

TEST_CASE("a stream that closes early leaves valid files, marked incomplete") {
  const Workspace work;
  std::string frames;
  for (int i = 0; i < 30; ++i) frames += pgm(5, 4, [=](int x, int y) { return 200 + x * y + i; });
  work.write("frames", frames);
  work.write("s.py",
             "retina.SimTime(100); retina.Input('sequence', '-', timing='exact')" + every_recorder);

  const Outcome between_frames = work.run("cat frames | retina s.py --record m");
  CHECK(between_frames.status == 0);
  CHECK_CONTAINS(between_frames.err, "the input ended after 30 ms");
  CHECK(steps_saved(work, "the input ended after 30 ms") == Numbers(6, 30));

  CHECK(work.run("head -c -5 frames | retina s.py --record m").status == 2);
  CHECK(steps_saved(work, "the stream ends within it") == Numbers(6, 29));

  for (const std::string to_its_end : {"--set SimTime=30", "--input -"}) {
    work.succeed("cat frames | retina s.py --no-plots " + to_its_end);
    CHECK_CONTAINS(work.read("results/run.json"), "\"completed\": true");
  }
}

TEST_CASE("a second run is refused, and a killed one leaves nothing half-written under its name") {
  const Workspace work;
  work.write("results/mine.txt", "keep");
  const pid_t process = start_run(work, GENERATE("", "--set NumTrials=2"));
  const Outcome second = work.run("retina s.py --set SimTime=50");
  kill(process, SIGKILL);
  CHECK(work.finish(process).status == -SIGKILL);
  CHECK(second.status == 2);
  CHECK_CONTAINS(second.err, "another run is writing");
  CHECK(work.run("find results -type f -not -name '.*' | sort").out ==
        "results/mine.txt\nresults/run.json\n");
  CHECK_CONTAINS(work.read("results/run.json"), "\"completed\": false");

  work.succeed("retina s.py --no-plots --set SimTime=50");
  CHECK(hidden_files(work).empty());
  CHECK(work.read("results/mine.txt") == "keep");
}
