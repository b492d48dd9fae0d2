// What must be true of any model: of random ones, and of every shipped example.

#include <fmt/core.h>
#include <fmt/ranges.h>

#include "core/random.hpp"
#include "formats/array_headers.hpp"
#include "random_script.hpp"
#include "run/catalogue.hpp"
#include "script/printing.hpp"
#include "script/script.hpp"
#include "support/arrays.hpp"
#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina;
using namespace retina::testing;

namespace {

std::vector<std::string> ids_of(const Model& model) {
  std::vector<std::string> ids(model.modules.size());
  std::ranges::transform(model.modules, ids.begin(), &Module::id);
  return ids;
}

/// Every field of a model but places and variables, with numbers to the last bit.
class Listing {
 public:
  explicit Listing(const Model& model) {
    add(model.settings);
    add(model.input);
    for (const Module& module : model.modules) {
      add(module);
      text_ += fmt::format("{} {}\n", module.ports.currents, module.ports.conductances);
      for (const auto& port : module.inputs) add(port.value_or(Connection()));
    }
    for (const auto* observers : {&model.multimeters, &model.outputs, &model.shown}) {
      for (const Observer& observer : *observers) {
        add(observer);
        add(observer.input);
      }
    }
    for (const Connection& connection : model.coupled) add(connection);
  }

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  void add(const Parameters& parameters) {
    for (const Setting& setting : parameters.all()) {
      // Printing makes a path absolute, and a number has many spellings.
      const bool counts = setting.numbers.empty() && setting.name != "path";
      text_ += fmt::format("{} {} {} '{}' {::a}\n", setting.name, setting.given, setting.is_list,
                           counts ? setting.text : "", setting.numbers);
    }
  }
  void add(const Component& component) {
    text_ += fmt::format("{} {}\n", component.type, component.id);
    add(component.parameters);
  }
  void add(const Connection& connection) {
    for (const Operand& operand : connection.operands)
      text_ +=
          fmt::format("{}{}@{} ", operand.operation, operand.source, connection.delay_of(operand));
    text_ += fmt::format("x {:a}\n", connection.weight);
  }

  std::string text_;
};

std::string printed(const Model& model) {
  ScriptWriter script;
  print_model(model, script);
  return script.text();
}

void check_round_trip(const Model& model, const Conditions& conditions = {}) {
  const std::string script = printed(model);
  CAPTURE(script);
  const Model again = model_of(script);
  CHECK(Listing(again).text() == Listing(model).text());
  CHECK(printed(again) == script);
  const bool identical =
      simulate(again, ids_of(model), conditions) == simulate(model, ids_of(model), conditions);
  CHECK(identical);
}

/// The first `steps` steps of a shipped script or XML model.
Model example(const std::filesystem::path& file, int steps) {
  SourceText source = read_source(file);
  if (file.extension() == ".xml") {
    source.text =
        Workspace()
            .run(fmt::format("retina convert '{}' --input '{}' --steps-per-frame 10", file.string(),
                             (source_folder() / "input_sequences/moving_shapes").string()))
            .out;
  }
  const auto read = [&](const Overrides& overrides) {
    Diagnostics diagnostics;
    Model model = read_script(source, overrides, catalogue(), diagnostics);
    diagnostics.throw_if_failed();
    model.script = file;
    return model;
  };
  return read({.assignments = {fmt::format("SimTime={}", read({}).clock().time(steps))}});
}

}  // namespace

TEST_CASE("a random model that is printed reads back the same") {
  for (int seed = 0; seed < 90; ++seed)
    check_round_trip(model_of(random_script(seed, static_cast<Modules>(seed % 3), 7, 3, 40)));
}

TEST_CASE("every example survives printing, and being run in two calls on other threads") {
  for (const auto& file : std::filesystem::directory_iterator(source_folder() / "retina_scripts")) {
    CAPTURE(file.path());
    // The foveated eye has a million cells.
    const int steps = file.path().stem().string().find("fovea") == std::string::npos ? 200 : 4;
    const Model model = example(file, steps);
    Conditions conditions{.engine = {.threads = 1}, .schedule = {steps / 2 - 1, never, steps / 2}};
    check_round_trip(model, conditions);
    const std::vector<Numbers> at_once = simulate(model, ids_of(model), conditions);
    conditions.steps_per_call = steps / 2;
    conditions.engine.threads = 3;
    const bool identical = simulate(model, ids_of(model), conditions) == at_once;
    CHECK(identical);
    CHECK_FALSE(at_once.at(0).empty());
  }
}

TEST_CASE("a linear graph answers a weighted sum of movies with that sum of its answers") {
  constexpr std::size_t samples = 30 * 6 * 11 * 3;
  const Workspace work;
  RandomDraws random = RandomStream(0, "movies").at(0, 0, 0);
  std::array<Numbers, 3> movies;
  for (std::size_t i = 0; i < samples; ++i) {
    movies[0].push_back(random.normal());
    movies[1].push_back(100 * random.uniform());
    movies[2].push_back(7 * movies[0][i] - 0.3 * movies[1][i]);
  }
  for (int i = 0; i < 3; ++i)
    work.write(fmt::format("{}.npy", i),
               npy("<f8", "(30, 6, 11, 3)", std::string(bytes_of(movies.at(i)))));

  int responsive = 0;
  for (int seed = 0; seed < 60; ++seed) {
    const std::string script = random_script(seed, Modules::linear, 11, 6, 30);
    CAPTURE(script);
    const auto answer = [&](const char* movie) {
      const Model model = model_of(script, {.input = work / movie});
      return simulate(model, ids_of(model));
    };
    std::vector<Numbers> want = answer("0.npy");
    const std::vector<Numbers> second = answer("1.npy");
    const std::vector<Numbers> got = answer("2.npy");
    for (std::size_t layer = 0; layer < got.size(); ++layer) {
      std::ranges::transform(want[layer], second[layer], want[layer].begin(),
                             [](double a, double b) { return 7 * a - 0.3 * b; });
      CHECK(largest_difference(got[layer], want[layer]) < 1e-11);
      responsive += deviation(got[layer]) > 0.01 ? 1 : 0;
    }
  }
  CHECK(responsive > 100);
}

TEST_CASE("threads change no bit of a linear graph on frames that they share") {
  for (int seed = 100; seed < 112; ++seed) {
    const Model model = model_of(random_script(seed, Modules::linear, 131, 97, 12));
    Conditions conditions{.engine = {seed % 2 == 0 ? Precision::float64 : Precision::float32, 1},
                          .schedule = {11}};
    const std::vector<Numbers> alone = simulate(model, ids_of(model), conditions);
    for (const int threads : {2, 5}) {
      conditions.engine.threads = threads;
      const bool identical = simulate(model, ids_of(model), conditions) == alone;
      CAPTURE(seed, threads);
      CHECK(identical);
    }
  }
}
