#include <array>
#include <cmath>

#include "kernels/instruction_sets.hpp"
#include "random_script.hpp"
#include "support/catch.hpp"
#include "support/plain_evaluator.hpp"

using namespace retina;
using namespace retina::testing;

namespace {

void compare_with_plain_evaluator(int seed, int width, int height, int steps) {
  const bool single = seed % 3 == 0;
  const std::string script =
      random_script(seed, single ? Modules::smooth : Modules::classic, width, height, steps);
  CAPTURE(seed, script);
  const Model model = model_of(script);
  const std::map<std::string, Numbers> expected = evaluate_plainly(model);
  std::vector<std::string> ids;
  ids.reserve(model.modules.size());
  for (const Module& module : model.modules) ids.push_back(module.id);
  if (seed % 2 == 0) ids.erase(ids.begin(), ids.end() - 1);  // Unobserved modules change the plan.

  for (const std::string& instruction_set : instruction_sets()) {
    CAPTURE(instruction_set);
    use_instruction_set(instruction_set);
    REQUIRE(instruction_set_in_use() == instruction_set);
    Conditions conditions{
        .engine = {.precision = single ? Precision::float32 : Precision::float64, .threads = 1}};
    const std::vector<Numbers> layers = simulate(model, ids, conditions);
    for (std::size_t i = 0; i < ids.size(); ++i) {
      const Numbers& want = expected.at(ids[i]);
      CAPTURE(ids[i]);
      CHECK(largest_difference(layers[i], want) <=
            (single ? 1e-4 : 1e-9) * std::max({1.0, highest(want), -lowest(want)}));
    }
    // A sparse reading spares work, and must see the same values.
    Conditions sparse = conditions;
    sparse.region = Region{0, height - 1, width, 1};
    sparse.schedule = {.first = 2, .stride = 7};
    const Numbers last_rows = simulate(model, std::vector{ids.back()}, sparse)[0];
    Numbers wanted_rows;
    for (int step = 2; step < steps; step += 7) {
      const auto end = layers.back().begin() + (step + 1) * width * height;
      wanted_rows.insert(wanted_rows.end(), end - width, end);
    }
    CHECK(largest_difference(last_rows, wanted_rows) == 0);
    // Neither threads, nor how time is cut, nor running ahead may change a bit.
    for (const auto& [threads, steps_per_call, run_ahead] :
         {std::tuple{2, never, true}, {3, 3, true}, {2, 1, false}}) {
      conditions.engine.threads = threads;
      conditions.engine.run_ahead = run_ahead;
      conditions.steps_per_call = steps_per_call;
      const bool identical = simulate(model, ids, conditions) == layers;
      CAPTURE(threads, steps_per_call, run_ahead);
      CHECK(identical);
    }
  }
  use_instruction_set(instruction_sets().front());
}

}  // namespace

TEST_CASE("the engine agrees with the plain evaluator on small random graphs") {
  constexpr std::array<std::pair<int, int>, 7> sizes{
      {{1, 1}, {1, 5}, {9, 1}, {2, 2}, {7, 3}, {17, 9}, {16, 17}}};
  for (int seed = 0; seed < 210; ++seed)
    compare_with_plain_evaluator(seed, sizes[seed % 7].first, sizes[seed % 7].second,
                                 seed % 7 < 5 ? 90 : 45);
}

TEST_CASE("the engine agrees with the plain evaluator on frames that three threads share") {
  for (int seed = 1000; seed < 1006; ++seed) compare_with_plain_evaluator(seed, 131, 97, 14);
}
