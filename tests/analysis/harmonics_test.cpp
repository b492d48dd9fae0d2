#include "analysis/harmonics.hpp"

#include <cmath>
#include <complex>
#include <numbers>

#include "core/error.hpp"
#include "support/catch.hpp"

using namespace retina;
using std::numbers::pi;

namespace {

/// `count` values of wave(2 pi f t) from step `first` on.
template <class Wave>
std::vector<double> sample(Step first, Step count, double hz, double dt, Wave wave) {
  std::vector<double> values;
  for (Step n = first; n < first + count; ++n) {
    values.push_back(wave(2 * pi * hz * Clock{dt}.time(n) / 1000));
  }
  return values;
}

}  // namespace

TEST_CASE("harmonics are exact beside a large mean, whether or not a cycle is whole steps") {
  const double hz = GENERATE(2.0, 3.7, 41.3);
  const double dt = GENERATE(0.5, 5.0);
  const auto values = sample(137, whole_cycle_steps(2500, hz, dt), hz, dt, [](double angle) {
    return -1e6 + 3 * std::cos(angle + pi / 6) + 0.5 * std::cos(2 * angle - 2 * pi / 3);
  });
  HarmonicFit fit(hz, dt);
  fit.add(137, std::span(values).first(50));
  fit.add(187, std::span(values).subspan(50));
  const Harmonics result = fit.result();
  CHECK(result.note.empty());
  CHECK(std::abs(result.amplitudes[0] + 1e6) < 1e-9);
  CHECK(std::abs(result.amplitudes[1] - 3) < 1e-9);
  CHECK(std::abs(result.amplitudes[2] - 0.5) < 1e-9);
  CHECK(std::abs(result.phases[1] - 30) < 1e-7);
  CHECK(std::abs(result.phases[2] + 120) < 1e-7);
}

TEST_CASE("a rectified wave has its Fourier coefficients") {
  const auto values = sample(0, 3000, 2, 0.5, [](double a) { return std::max(std::sin(a), 0.0); });
  HarmonicFit fit(2, 0.5);
  fit.add(0, values);
  const Harmonics result = fit.result();
  CHECK(result.amplitudes[0] == Approx(1 / pi).epsilon(1e-4));
  CHECK(result.amplitudes[1] == Approx(0.5).epsilon(1e-4));
  CHECK(result.amplitudes[2] == Approx(2 / (3 * pi)).epsilon(1e-4));
  CHECK(result.phases[1] == Approx(-90));
  for (const int n : {1, 2}) {
    std::complex<double> sum;
    for (int t = 0; t < 3000; ++t) sum += values[t] * std::polar(1.0, -2 * pi * n * t / 1000);
    CHECK(std::abs(result.amplitudes[n] - 2 * std::abs(sum) / 3000) < 1e-12);
  }
}

TEST_CASE("trials are pooled before the amplitude is taken") {
  HarmonicFit fit(4, 1);
  fit.add(0, sample(0, 500, 4, 1, [](double a) { return std::cos(a); }));
  fit.add(0, sample(0, 500, 4, 1, [](double a) { return 2 + std::sin(a); }));
  CHECK(fit.result().amplitudes[0] == Approx(1));
  CHECK(fit.result().amplitudes[1] == Approx(std::sqrt(0.5)));
  CHECK(fit.result().phases[1] == Approx(-45));
}

TEST_CASE("the cycle average has one point for each sampled phase of a short cycle") {
  HarmonicFit fit(25, 5);
  fit.add(3, sample(3, 8000, 25, 5, [](double a) { return 7 + std::sin(a); }));
  const Harmonics result = fit.result();
  REQUIRE(result.cycle_phases.size() == 8);
  for (int i = 0; i < 8; ++i) {
    CHECK(result.cycle_phases[i] == Approx(45 * i).margin(1e-9));
    CHECK(result.cycle_means[i] == Approx(7 + std::sin(i * pi / 4)));
  }
}

TEST_CASE("whole cycles are counted to the nearest step") {
  CHECK(whole_cycle_steps(1200, 2, 1) == 1000);
  CHECK(whole_cycle_steps(10'000, 3, 0.1) == 10'000);
  CHECK(whole_cycle_steps(900, 3, 1) == 667);
  CHECK(whole_cycle_steps(499, 2, 1) == 0);
}

TEST_CASE("harmonics that cannot be measured are refused") {
  CHECK_THROWS_AS(HarmonicFit(50, 5), InputError);
  CHECK_THROWS_AS(HarmonicFit(0, 5), InputError);
  HarmonicFit fit(2, 1);
  CHECK_FALSE(fit.result().note.empty());
  fit.add(0, std::vector(400, 0.1));
  fit.add(0, std::vector(400, 0.1));
  CHECK_FALSE(fit.result().note.empty());
  fit.add(400, std::vector(100, 0.1));
  CHECK(fit.result().amplitudes == std::array{0.1, 0.0, 0.0});

  HarmonicFit sparse(240, 1);
  sparse.add(0, std::vector{1.0, 2.0, 3.0, 4.0});
  CHECK_FALSE(sparse.result().note.empty());
}
