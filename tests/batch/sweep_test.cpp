#include <fmt/core.h>

#include <csignal>

#include "formats/csv.hpp"
#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina;
using namespace retina::testing;

namespace {

/// y = gain (100 + 50 cos(2 pi 10 Hz t)) at the middle pixel, with a noisy neighbour.
constexpr const char* script = R"(gain = 1
retina.SimTime(200)
retina.Input('sineGrating', width=9, height=5, period=4, frequency=10, mean=100, contrast=0.5)
retina.Create('StaticNonLinearity', 'y', slope=gain); retina.Connect('green_channel', 'y')
retina.Create('PoissonSpikes', 'cells'); retina.Connect('y', 'cells')
retina.Multimeter('temporal', 'trace', 'y', x=4, y=2, startTime=100)
retina.Multimeter('harmonics', 'wave', 'y', x=4, y=2, frequency=10)
retina.Output('spike_times', 'nerve', 'nerve.spk'); retina.Connect('cells', 'nerve')
)";

struct Sweep : Workspace {
  Sweep() { write("s.py", script); }

  [[nodiscard]] CsvTable summary() const { return CsvTable::read(*this / "results/summary.csv"); }

  [[nodiscard]] std::string column(const std::string& name) const {
    const CsvTable table = summary();
    std::string text;
    for (std::size_t row = 0; row < table.rows(); ++row)
      text += table.text(row, table.column(name)) + " ";
    return text;
  }

  void check_refusal(const std::string& options, const std::string& message) const {
    const Outcome outcome = run("retina sweep s.py " + options);
    CHECK(outcome.status == 2);
    CHECK_CONTAINS(outcome.err, message);
    CHECK(!has("results"));
  }
};

}  // namespace

TEST_CASE("a sweep's rows have their parameters and the closed form's measures") {
  const Sweep work;
  work.succeed("retina sweep s.py --vary gain=log:1:4:3 --vary Input.contrast=lin:0.1:0.3:3");
  CHECK(work.column("gain") == "1 1 1 2 2 2 4 4 4 ");
  CHECK(work.column("Input.contrast") == "0.1 0.2 0.3 0.1 0.2 0.3 0.1 0.2 0.3 ");
  const CsvTable table = work.summary();
  for (std::size_t row = 0; row < table.rows(); ++row) {
    const auto measure = [&](const char* name) { return table.number(row, table.column(name)); };
    const double mean = 100 * measure("gain");
    CHECK(measure("trace.mean") == Approx(mean));
    CHECK(measure("trace.min") == Approx(mean * (1 - measure("Input.contrast"))));
    CHECK(measure("trace.peak_time_ms") == 100);
    CHECK(measure("trace.trough_time_ms") == 150);
    CHECK(measure("wave.F1") == Approx(mean * measure("Input.contrast")));
    CHECK(measure("nerve.rate_hz") == Approx(mean).epsilon(0.12));
    CHECK(measure("nerve.spikes") ==
          work.spikes("results/" + table.text(row, table.column("folder")) + "/nerve.spk").size());
  }
  work.succeed("retina s.py --no-plots --set gain=2 --set Input.contrast=0.3 -o one");
  work.succeed("cmp nerve.spk results/points/gain=2_Input.contrast=0.3/nerve.spk");
  CHECK(work.has("results/figures/wave.F1.png"));
  CHECK_CONTAINS(
      work.run("retina sweep s.py --vary gain=1,2 --vary Input.mean=1,2 --vary Input.period=4,5")
          .err,
      "there are no figures");
  CHECK(!work.has("results/figures/wave.F1.png"));
}

TEST_CASE("serial, parallel, mpirun and Slurm give identical files") {
  const Sweep work;
  const std::string sweep = "retina sweep s.py --vary gain=1,2,3,4,5 --vary seed=0,1 ";
  work.succeed(sweep + "--threads 1 -o serial");
  work.succeed(sweep + "--threads 3 -o parallel");
  work.succeed("mpirun -n 3 " + sweep + "-o mpi");
  CHECK(!work.has("mpi/summary.csv"));
  for (int task = 0; task < 4; ++task) {
    work.succeed(
        fmt::format("SLURM_ARRAY_TASK_ID={} SLURM_ARRAY_TASK_MIN=3 SLURM_ARRAY_TASK_MAX=5 "
                    "SLURM_ARRAY_TASK_STEP=2 SLURM_ARRAY_TASK_COUNT=2 "
                    "SLURM_PROCID={} SLURM_STEP_NUM_TASKS=2 {}-o slurm",
                    3 + task / 2 * 2, task % 2, sweep));
    CHECK(work.run("retina sweep --collect -o slurm").status == (task < 3 ? 2 : 0));
  }
  work.succeed("SLURM_PROCID=0 SLURM_NTASKS=8 " + sweep + "-o batch_script");
  work.succeed(sweep + "--collect -o mpi");
  for (const char* other : {"parallel", "mpi", "slurm", "batch_script"})
    work.succeed(fmt::format("diff -r serial {}", other));
  CHECK(work.read("serial/points/gain=1_seed=0/nerve.spk") !=
        work.read("serial/points/gain=1_seed=1/nerve.spk"));
}

TEST_CASE("a sweep that is killed goes on from where it was") {
  const Sweep work;
  const int signal = GENERATE(SIGKILL, SIGINT);
  const std::string sweep =
      "retina sweep s.py --no-plots --set SimTime=3000 --vary gain=lin:1:2:41";
  const pid_t process = work.start("exec " + sweep + " --threads 1");
  wait_until([&] { return work.has("results/points/gain=1.1/point.json"); });
  kill(process, signal);
  CHECK(work.finish(process).status == (signal == SIGINT ? 130 : -SIGKILL));
  CHECK(!work.has("results/summary.csv"));
  const auto first_time = last_write_time(work / "results/points/gain=1/trace.csv");
  CHECK_CONTAINS(work.run(sweep).err, "of them earlier");
  CHECK(last_write_time(work / "results/points/gain=1/trace.csv") == first_time);
  work.succeed(sweep + " -o whole && diff -r results whole");
}

TEST_CASE("only the points that a change touches are run again") {
  const Sweep work;
  work.succeed("mkdir 'a b' '=c'");
  for (const char* file : {"a b/1.pgm", "=c/1.pgm"})
    work.write(file, pgm(9, 5, [](int, int) { return 10; }));
  const std::string sweep = "retina sweep s.py --set SimTime=200 --vary 'input=a b,=c'";
  work.succeed(sweep);
  CHECK(work.column("input") == "a b '=c ");
  CHECK_CONTAINS(work.run("touch 'a b/1.pgm'; " + sweep).err, "2 done (2 of them earlier)");
  work.write("=c/1.pgm", pgm(9, 5, [](int, int) { return 20; }));
  CHECK(work.run(sweep + " --collect").status == 2);
  CHECK(work.column("status") == "done outdated ");
  CHECK_CONTAINS(work.run(sweep).err, "2 done (1 of them earlier)");
  CHECK(work.column("trace.mean") == "10 20 ");
  work.write("s.py", std::string(script) + "retina.TempStep(2)\n");
  CHECK_CONTAINS(work.run(sweep).err, "2 done;");
  CHECK_CONTAINS(work.run(sweep + " --seed 1").err, "2 done;");
}

TEST_CASE("failing points are reported, and the rest are run") {
  const Sweep work;
  work.write(
      "points.csv",
      "\xEF\xBB\xBFMy "
      "points;;\r\n\r\ngain;y.exponent;trace.x\r\n1,5;1;4\r\n-1;0,5;4\r\n;;\r\n1;1;99\r\n2;1;4");
  const Outcome outcome = work.run("retina sweep s.py --points points.csv");
  CHECK(outcome.status == 2);
  CHECK_CONTAINS(outcome.err, "gain=-1_y.exponent=0.5_trace.x=4: the module 'y' became NaN");
  CHECK(work.column("status") == "done failed failed done ");
  CHECK_CONTAINS(work.column("message"), "'x' is 99");
  CHECK(work.summary().number(0, work.summary().column("trace.mean")) == Approx(150));
}

TEST_CASE("a fault of the whole sweep stops it before it starts") {
  const Sweep work;
  work.check_refusal("--vary gian=1,2", "did you mean 'gain'");
  work.check_refusal("", "nothing is varied");
  work.check_refusal("--vary gain=1,2,1", "comes twice");
  work.check_refusal("--vary Input.mean=1,2 --vary Input.MEAN=3,4", "varied twice");
  work.check_refusal("--vary gain=1:5:3", "lin:LOW:HIGH:COUNT");
  work.check_refusal("--vary gain=log:0:5:3", "one sign");
  work.check_refusal("--vary gain=lin:0:1:2000 --vary seed=lin:1:2000:2000", "limit of 1000000");
  work.check_refusal("--vary gain=1,2 --input -", "cannot be played again");
  work.check_refusal("--vary gain=1,2 --set nerve.file=../x", "every point would write");
  work.check_refusal("--vary gain=1,2 --shard 4/3", "I/N");
}
