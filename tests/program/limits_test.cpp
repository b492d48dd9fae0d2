#include <fmt/core.h>

#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;
using namespace std::string_literals;

namespace {

const std::string start =
    "retina.SimTime(2); retina.Input('impulse', width=4, height=4, start=0, stop=9, amplitude=1)\n";

/// A script that records one module, made from these arguments.
std::string with_module(const std::string& type, const std::string& parameters,
                        const std::string& source = "rods") {
  return start + fmt::format(
                     "retina.Create('{}', 'm', {}); retina.Connect('{}', 'm', delay=0)\n"
                     "retina.Multimeter('temporal', 't', 'm', x=0, y=0)\n",
                     type, parameters, source);
}

/// `line` so many times, with its number for any {}.
std::string repeated(int count, const std::string& line) {
  std::string text;
  for (int i = 0; i < count; ++i) text += fmt::format(fmt::runtime(line), i);
  return text;
}

struct Capped : Workspace {
  /// Gives the script 500 MB and a minute, which is far less than it asks for.
  void check_refusal(const std::string& script, const std::string& message,
                     const std::string& command = "retina s.py") const {
    write("s.py", script);
    const Outcome outcome =
        run(fmt::format("ulimit -v 500000; ulimit -t 60; export OMP_NUM_THREADS=1; {}", command));
    CAPTURE(command, message);
    CHECK(outcome.status == 2);
    CHECK_CONTAINS(outcome.err, message);
  }

  /// Zeros follow, which take no room on the disk.
  void write_hollow(const std::string& name, const std::string& head, std::uintmax_t zeros) const {
    write(name, head);
    resize_file(*this / name, head.size() + zeros);
  }
};

}  // namespace

TEST_CASE("a setting or option past its limit is refused, and the limit is named") {
  const Capped work;
  work.check_refusal(start, "from 1 to 32768", "retina s.py --set Input.width=32769");
  work.check_refusal(start, "134217728 in all",
                     "retina s.py --set Input.width=32768 --set Input.height=4097");
  work.check_refusal(start + "retina.SimTime(1e12 + 1)", "limit of 1000000000000");
  work.check_refusal(start + "retina.NumTrials(1000001)", "from 1 to 1000000");
  work.check_refusal(start, "from 1 to 1024", "retina s.py --threads 1025");
  work.check_refusal(start + "x = 1", "the limit is 1000000 points",
                     "retina sweep s.py --vary x=lin:0:1:1000001");
  work.check_refusal(start + "x = 1; y = 1", "limit of 1000000",
                     "retina sweep s.py --vary x=lin:0:1:1000 --vary y=lin:0:1:1001");
}

TEST_CASE("a module past a limit is refused, and the limit is named") {
  const Capped work;
  work.check_refusal(with_module("LinearFilter", "type='Gamma', tau=1, n=1001"), "from 0 to 1000");
  work.check_refusal(with_module("DericheFilter", "sigma=10001"), "the limit is 10000");
  work.check_refusal(with_module("CellArray", "density=1e4"), "limit of 10000000");
  work.check_refusal(with_module("LgnFilter", "") + "retina.TempStep(1e-4)", "the limit is 100000");
  work.check_refusal(start +
                         "retina.Create('ConeMosaic', 'c', fov=1); retina.Create('MidgetCells', "
                         "'m', coverage=1e6); retina.Connect('c', 'm')",
                     "cones than the limit of 100000", "retina s.py --record m");
  work.check_refusal(start + "retina.Connect('rods', 'Output', delay=100001)", "from 0 to 100000");
  work.check_refusal(
      with_module("SingleCompartment", "tau=1") + repeated(1000, "retina.Connect('rods', 'm')\n"),
      "1001 current ports; the limit is 1000");
  work.check_refusal(start + repeated(100'001, "retina.Create('Rectifier', 'm{}')\n"),
                     "the limit is 100000");
}

TEST_CASE("results past a limit are refused, and the limit is named") {
  const Capped work;
  work.check_refusal(start + "retina.Multimeter('temporal_all', 't', 'rods')",
                     "the limit is 1000000",
                     "corem s.py --set Input.width=1001 --set Input.height=1000");
  work.check_refusal(
      start +
          "retina.Output('spikes', 'o', 'o.spk', Freq_per_inp=1e9); retina.Connect('rods', 'o')",
      "the limit is 10000 spikes");
}

TEST_CASE("a text past a limit is refused, and the limit is named") {
  const Capped work;
  work.check_refusal(start + "x = " + repeated(200'000, std::string(100, '[')),
                     "nested more than 100 deep");
  work.check_refusal(start + "a = [1]\n" + repeated(60, "a = [a, a]\n"), "more than 1000000 items");
  work.check_refusal(start + "a = 'text'\n" + repeated(60, "a = a + a\n"), "limit of 65536 bytes");
  work.write_hollow("long", "", std::uintmax_t{1} << 32);
  for (const char* command :
       {"retina ./long", "yes | retina /dev/stdin", "retina sweep s.py --points long"})
    work.check_refusal(start, "the limit of 64 MB", command);
}

TEST_CASE("an image or array past a limit is refused, and the limit is named") {
  const Capped work;
  work.write("wide.pgm", "P5 32769 1 255\n");
  work.write("wordy.pgm", "P5 #" + std::string(65'536, '.') + "\n1 1 255\n.");
  work.write("wide.inr", "#INRIMAGE-4#{\nXDIM=32769\nYDIM=1\nTYPE=float\nPIXSIZE=32 bits\n##}\n");
  work.write("long.png", "\x89PNG\r\n\x1A\n\x40\0\0\0IDAT"s);
  work.write_hollow("large.npy", npy("|u1", "(32767, 4097)", ""), 32767 * 4097);
  for (const std::string input : {"wide.pgm", "- < wide.pgm", "wide.inr", "large.npy"})
    work.check_refusal(start, "32768 pixels a side", "retina s.py --input " + input);
  for (const std::string input : {"wordy.pgm", "- < wordy.pgm"})
    work.check_refusal(start, "limit of 65536 bytes", "retina s.py --input " + input);
  work.check_refusal(start, "limit of 1024 MB", "retina s.py --input - < long.png");
  work.check_refusal(with_module("Pool", "file='large.npy'"), "values than the limit of 134217728");
}

TEST_CASE("what cannot fit in memory is refused before it is taken") {
  const Capped work;
  const std::string frame = " --set Input.width=10000 --set Input.height=10000";
  work.check_refusal(with_module("LinearFilter", "type='Gamma', tau=1, n=1000") +
                         "retina.Multimeter('temporal_all', 'all', 'm')",
                     "GB of memory", "retina s.py --format npy" + frame);
  if (!can_measure_memory()) return;
  work.write_hollow("large.npy", npy("<f4", "(10000, 10000)", ""), 400'000'000);
  work.check_refusal(start, "GB of memory", "retina s.py --input large.npy");
  work.check_refusal(with_module("Pool", "file='large.npy'"), "GB of memory");
}
