#include "retina/retina.hpp"

#include <cmath>
#include <thread>

#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;
using retina::Retina;
using retina::ScriptError;

namespace {

const std::string camera_script = R"(
retina.InitialValue(0)
retina.Input('camera', {'size': [3, 2]})
retina.Create('LinearFilter', 'slow', {'type': 'Exp', 'tau': 10})
retina.Connect('green_channel', 'slow', 'Current')
retina.Connect('red_channel', 'Output', 'Current')
retina.Connect('slow', 'Output', 'Current', {'weight': 2})
)";

}  // namespace

TEST_CASE("the library gives the program's numbers, in one run or in several") {
  const Workspace work;
  work.succeed("retina example_1.py --no-plots --record bipolar --set surround_weight=0.5");
  const retina::Options options{.parameters = {{"surround_weight", "0.5"}}, .record = {"bipolar"}};
  Retina eye(source_folder() / "retina_scripts/example_1.py", options);
  eye.run();
  const retina::Results whole = eye.take_results();
  CHECK(whole.traces.at("edge").values == work.numbers("results/edge.csv"));
  CHECK(whole.traces.at("edge").axis == work.numbers("results/edge.csv", 0));
  CHECK(whole.traces.at("profile").values == work.numbers("results/profile.csv"));
  CHECK(whole.traces.at("bipolar").shape == std::vector<std::size_t>{1200, 25, 25});
  CHECK_THROWS_AS(eye.run(), ScriptError);

  eye.reset();
  Numbers joined;
  for (const double duration : {1, 199, 7, 993}) {
    eye.run_for(duration);
    const Numbers part = eye.take_results().traces.at("bipolar").values;
    CHECK(eye.layer("bipolar").values == slice(part, part.size() - 625));
    joined.insert(joined.end(), part.begin(), part.end());
  }
  CHECK(joined == work.numbers("results/bipolar.npy"));
}

TEST_CASE("a frame that is handed in drives the same step, and is held") {
  Retina eye = Retina::from_text(camera_script);
  std::vector<std::uint8_t> frame(18);
  frame[3 * 5] = 7;        // Red at x = 2, y = 1.
  frame[3 * 1 + 1] = 100;  // Green at x = 1, y = 0.
  CHECK_THROWS_AS(eye.output(), ScriptError);
  eye.set_frame({frame.data(), 3, 2, 3});
  eye.step();
  CHECK(eye.output_at(1, 2, 0) == 7);
  eye.run_for(9);
  CHECK(eye.output().at(6 + 1) == Approx(200 * (1 - std::exp(-1))).epsilon(1e-12));
  CHECK(eye.output_size() == 12);
  CHECK_THROWS_AS(eye.output_at(2, 0, 0), ScriptError);
  CHECK_THROWS_AS(eye.set_frame({frame.data(), 2, 3, 3}), ScriptError);
  CHECK_THROWS_AS(eye.run_for(0.5), ScriptError);
}

TEST_CASE("a run that is stopped goes on with the same values") {
  const auto script = source_folder() / "retina_scripts/example_1.py";
  Retina stopped(script);
  Retina plain(script);
  std::jthread beside([&] { plain.run(); });
  stopped.run([&] { return stopped.time_ms() == 0; });
  CHECK(stopped.time_ms() < 1200);
  CHECK_THROWS_AS(stopped.layer("bipolar"), ScriptError);
  stopped.run();
  beside.join();
  CHECK(stopped.take_results().traces["edge"].values == plain.take_results().traces["edge"].values);
}

TEST_CASE("an error from the library has its file and line") {
  try {
    Retina::from_text(camera_script + "retina.Create('GausFilter', 'g')", {}, "mine.py");
    FAIL("it was accepted");
  } catch (const ScriptError& error) {
    CHECK(error.file() == "mine.py");
    CHECK(error.line() == 8);
    CHECK_CONTAINS(error.what(), "did you mean 'GaussFilter'");
  }
}
