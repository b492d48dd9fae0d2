#include "core/random.hpp"

#include <cmath>

#include "support/catch.hpp"

using namespace retina;

namespace {

constexpr int draws = 100'000;

template <class Function>
double average(Function function) {
  const RandomStream stream(7, "test");
  double sum = 0;
  for (int i = 0; i < draws; ++i) sum += function(stream.at(0, i % 10, i / 10));
  return sum / draws;
}

}  // namespace

TEST_CASE("normal draws have the normal moments") {
  const auto moment = [](int n) {
    return average([n](RandomDraws random) { return std::pow(random.normal(), n); });
  };
  CHECK(moment(1) == Approx(0).margin(4 / std::sqrt(draws)));
  CHECK(moment(2) == Approx(1).margin(4 * std::sqrt(2.0 / draws)));
  CHECK(moment(4) == Approx(3).margin(4 * std::sqrt(96.0 / draws)));
}

TEST_CASE("gamma draws have mean 1 and variance 1/shape") {
  const double shape = GENERATE(0.5, 1.0, 6.0);
  CHECK(average([&](RandomDraws random) { return random.gamma(shape); }) ==
        Approx(1).margin(4 / std::sqrt(shape * draws)));
  CHECK(average([&](RandomDraws random) { return std::pow(random.gamma(shape) - 1, 2); }) ==
        Approx(1 / shape).epsilon(4 * std::sqrt((2 + 6 / shape) / draws)));
}

TEST_CASE("a draw depends on each part of its key, and on nothing else") {
  const double draw = RandomStream(1, "a").at(2, 3, 4).uniform();
  CHECK(RandomStream(1, "a").at(2, 3, 4).uniform() == draw);
  CHECK(RandomStream(0, "a").at(2, 3, 4).uniform() != draw);
  CHECK(RandomStream(1, "b").at(2, 3, 4).uniform() != draw);
  CHECK(RandomStream(1, "a").at(0, 3, 4).uniform() != draw);
  CHECK(RandomStream(1, "a").at(2, 0, 4).uniform() != draw);
  CHECK(RandomStream(1, "a").at(2, 3, 0).uniform() != draw);
}
