#include <fmt/core.h>

#include <csignal>
#include <map>
#include <nlohmann/json.hpp>

#include "core/random.hpp"
#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina;
using namespace retina::testing;
using nlohmann::json;

namespace {

constexpr const char* low_pass = R"(unused = 1
retina.SimTime(100)
retina.InitialValue(0)
retina.Input('spot', width=1, height=1, radius=9)
retina.Create('LinearFilter', 'cell', type='Exp', tau=1); retina.Connect('green_channel', 'cell')
retina.Multimeter('temporal', 'trace', 'cell', x=0, y=0)
)";

json result_of(const Workspace& work) { return json::parse(work.read("results/fit.json")); }

/// The step response for tau = 12 ms, in seconds and off the model's steps.
void write_low_pass(const Workspace& work) {
  work.write("s.py", low_pass);
  std::string table = "Time (s);Response\n";
  for (int i = 0; i < 50; ++i)
    table += fmt::format("{};{}\n", (0.3 + 2.3 * i) / 1000, 1 - std::exp(-(1.3 + 2.3 * i) / 12));
  std::ranges::replace(table, '.', ',');
  work.write("data.csv", table);
}

}  // namespace

TEST_CASE("a fit recovers four parameters of the gain-control model") {
  const auto [noise, tolerance] = GENERATE(std::pair{0.0, 0.02}, std::pair{0.05, 0.1});
  const Workspace work;
  work.succeed("sed -e \"s/'x','[0-9]*','y','[0-9]*'/'x','4','y','1'/\" '" +
               (source_folder() / "tests/benchmarks/models/small_patch.py").string() + "' > s.py");
  const std::string options =
      " s.py --no-plots --set SimTime=500 --set Input.sizeX=3 --set Input.sizeY=8 --set "
      "Input.freq=5";
  work.succeed("retina" + options + " -o truth");
  for (const std::string title : {"ganglion", "bipolar"}) {
    const Numbers clean = work.numbers("truth/" + title + ".csv");
    RandomDraws random = RandomStream(1, title).at(0, 0, 0);
    std::string table = "time_ms,value\n";
    for (std::size_t step = 0; step < clean.size(); ++step)
      table +=
          fmt::format("{},{}\n", step, clean[step] + noise * deviation(clean) * random.normal());
    work.write(title + ".csv", table);
  }
  work.succeed("retina fit" + options +
               " --free cone.tau=5:100 --free horizontal_gain.slope=0:1 --free "
               "bipolar.Cm=log:5:200 --free shunt.slope=0:2"
               " --target ganglion=ganglion.csv --target bipolar=bipolar.csv");
  const std::map<std::string, double> truth{
      {"cone.tau", 24}, {"horizontal_gain.slope", 0.92}, {"bipolar.Cm", 40}, {"shunt.slope", 0.25}};
  const json parameters = result_of(work)["parameters"];
  REQUIRE(parameters.size() == 4);
  for (const json& each : parameters)
    CHECK(each["value"].get<double>() == Approx(truth.at(each["name"])).epsilon(tolerance));
}

TEST_CASE(
    "a fit interpolates to the data's times, repeats with its seed, and warns of what means "
    "nothing") {
  const Workspace work;
  write_low_pass(work);
  const std::string fit =
      "retina fit s.py --free cell.tau=-20:100 --free unused=0:1 --target trace=data.csv";
  const Outcome outcome = work.run(fit);
  REQUIRE(outcome.status == 0);
  CHECK(result_of(work)["parameters"][0]["value"].get<double>() == Approx(12).epsilon(0.002));
  CHECK(result_of(work)["evaluations"] == work.numbers("results/history.csv", 0).size());
  CHECK_CONTAINS(outcome.err, "7 samples are left out");
  CHECK_CONTAINS(outcome.err, "'unused' does not change the error");
  CHECK_CONTAINS(outcome.err, "the model failed at");
  work.succeed(fit + " -o again && diff -r results again");
  work.succeed(fit + " -o other --seed 1 && ! cmp results/history.csv other/history.csv");
  CHECK_CONTAINS(work.run("retina fit s.py --free cell.tau=1:5 --target trace=data.csv").err,
                 "at an end of its range");
  work.succeed(fit + " --evaluations 9");
  CHECK(result_of(work)["evaluations"] == 9);
}

TEST_CASE("an interrupted fit keeps its best point") {
  const Workspace work;
  write_low_pass(work);
  const int signal = GENERATE(SIGKILL, SIGINT);
  const pid_t process = work.start(
      "exec retina fit s.py --set SimTime=300000 --free cell.tau=1:100 --free unused=0:1 --target "
      "trace=data.csv");
  wait_until([&] { return work.has("results/fit.json"); });
  kill(process, signal);
  CHECK(work.finish(process).status == (signal == SIGINT ? 130 : -SIGKILL));
  CHECK(result_of(work)["completed"] == false);
  if (signal == SIGINT)
    CHECK(result_of(work)["error"] == lowest(work.numbers("results/history.csv", 4)));
  work.succeed("retina check results/fitted.py");
}

TEST_CASE("a fit's faults are named") {
  const Workspace work;
  write_low_pass(work);
  work.write("bad.csv", "t,v\n1,2\n2,x\n");
  for (const auto& [options, message] : std::map<std::string, std::string>{
           {"--free cell.tua=1:2 --target trace=data.csv", "did you mean 'tau'"},
           {"--free cell.tau=1:2 --target trcae=data.csv", "did you mean 'trace'"},
           {"--free cell.tau=2:1 --target trace=data.csv", "LOW must be below HIGH"},
           {"--free cell.tau=1:2 --target trace=bad.csv", "bad.csv:3:3: error: expected a number"},
           {"--free cell.tau=1:2", "--target"}}) {
    const Outcome outcome = work.run("retina fit s.py " + options);
    CHECK(outcome.status == 2);
    CHECK_CONTAINS(outcome.err, message);
  }
}

TEST_CASE("a fit warns of what would make its values misleading") {
  const Workspace work;
  write_low_pass(work);
  work.write("s.py", std::string(low_pass) + R"(
retina.Create('PoissonSpikes', 'cells'); retina.Connect('cell', 'cells')
retina.Multimeter('temporal', 'spikes', 'cells', x=0, y=0))");
  work.write("row.csv", "x,value\n1,50\n20,51\n");
  const auto remarks = [&](const std::string& options) {
    return work.run("retina fit s.py --no-plots --evaluations 30 " + options).err;
  };
  CHECK_CONTAINS(remarks("--free cell.tau=1:20 --target spikes=data.csv"), "'cells' fires");
  const std::string misplaced = remarks("--free cell.tau=1:20 --target trace=row.csv");
  CHECK_CONTAINS(misplaced, "run along x, and 'trace' along time_ms");
  CHECK_CONTAINS(misplaced, "no better than the data's mean");
  CHECK_CONTAINS(
      remarks(
          "--set cell.type=Gamma --set cell.tau=12 --free cell.n=0.1:9.9 --target trace=data.csv"),
      "'n' has a fraction");
  CHECK_CONTAINS(remarks("--free cell.tau=1:2 --free cell.TAU=1:2 --target trace=data.csv"),
                 "is free twice");
}
