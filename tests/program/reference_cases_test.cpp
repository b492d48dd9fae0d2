#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "support/catch.hpp"
#include "support/workspace.hpp"

using namespace retina::testing;

namespace {

/// The error is a share of the signal's range. COREM's text files have six digits.
void compare_numbers(const Numbers& got, const Numbers& want, bool is_text, double tolerance) {
  REQUIRE(got.size() == want.size());
  const double range =
      std::max({highest(want) - lowest(want), 0.01 * std::abs(highest(want)), 1e-12});
  double error = 0;
  for (std::size_t i = 0; i < got.size(); ++i)
    error = std::max(error, std::abs(got[i] - want[i]) - (is_text ? 1e-5 * std::abs(want[i]) : 0));
  CHECK(std::isfinite(mean(got)));
  CHECK(error / range <= tolerance);
}

}  // namespace

TEST_CASE("the recorded COREM cases are reproduced") {
  const auto [precision, tolerance] =
      GENERATE(table<std::string, double>({{"double", 1e-6}, {"single", 2e-3}}));
  const Workspace work;
  for (const char* link : {"cases", "inputs"})
    std::filesystem::create_symlink(source_folder() / "tests/data/corem" / link, work / link);
  REQUIRE(work.list("cases").size() == 24);
  for (const std::string& name : work.list("cases")) {
    const std::string results = name + "/";
    const std::string expected = "cases/" + name + "/expected/";
    work.succeed(fmt::format("corem cases/{0}/script.py -o {0} --precision {1}", name, precision));
    for (const std::string& file : work.list(expected)) {
      CAPTURE(precision, name, file);
      if (file.ends_with(".spk")) {
        CHECK(largest_lag(work.spikes(results + file), work.spikes(expected + file)) <= tolerance);
        continue;
      }
      const bool is_text = !file.ends_with(".inr");
      compare_numbers(work.numbers(results + file), work.numbers(expected + file), is_text,
                      tolerance);
      if (!is_text)
        CHECK(work.read(results + file).substr(0, 256) ==
              work.read(expected + file).substr(0, 256));
    }
  }
}
