#include <fmt/core.h>

#include "core/limits.hpp"
#include "core/random.hpp"
#include "stimuli/pattern.hpp"

namespace retina {
namespace {

class Checkerboard final : public Pattern {
 public:
  explicit Checkerboard(const StimulusSetup& setup) : Checkerboard(setup, setup.parameters()) {}

 private:
  Checkerboard(const StimulusSetup& setup, const Parameters& p)
      : Pattern(setup),
        random_(setup.seed, input_id),
        distribution_(p.text("distribution")),
        period_(p.number_or("frame_period", clock().dt)),
        check_of_(std::max(grid().width, grid().height)) {
    const double check_pixels =
        p.given("check_size") ? p.number("check_size") * grid().cells_per_degree : 1;
    if (check_pixels < 1 - 1e-9)
      throw InputError(fmt::format("'check_size' must be at least a pixel, {:g} degrees",
                                   1 / grid().cells_per_degree),
                       p.where("check_size"));
    if (period_ < clock().dt * (1 - 1e-9))
      throw InputError("'frame_period' must be at least a step", p.where("frame_period"));
    for (int i = 0; i < std::ssize(check_of_); ++i)
      check_of_[i] = static_cast<int>((i + 0.5) / check_pixels);
  }

  [[nodiscard]] double frame_period() const override { return period_; }

  Frame pattern(int trial, double time) override {
    const Step number = whole_part(time / period_);
    return showing(trial * (limits::steps + 1) + number, 1, [&] { return checks(trial, number); });
  }

  [[nodiscard]] Picture checks(int trial, Step number) const {
    Picture picture(grid().width, grid().height, 1);
    std::vector<double> row(check_of_[picture.width - 1] + 1);
    for (int y = 0; y < picture.height; ++y) {
      if (y == 0 || check_of_[y] != check_of_[y - 1])
        draw(random_.at(trial, check_of_[y], number), row);
      double* const pixels = &picture.at(0, y);
      for (int x = 0; x < picture.width; ++x) pixels[x] = row[check_of_[x]];
    }
    return picture;
  }

  void draw(RandomDraws random, std::vector<double>& row) const {
    if (distribution_ == "gaussian") {
      for (double& value : row) value = random.normal();
      return;
    }
    // Each uniform draw gives 16 digits, which leaves a bias below 1e-8.
    const int levels = distribution_ == "binary" ? 2 : 3;
    const int gap = 2 / (levels - 1);
    std::uint64_t fraction = 0;
    for (std::size_t i = 0; i < row.size(); ++i) {
      fraction = levels * (i % 16 == 0 ? static_cast<std::uint64_t>(random.uniform() * 0x1p53)
                                       : fraction % (1ULL << 53));
      row[i] = static_cast<int>(fraction >> 53) * gap - 1;
    }
  }

  RandomStream random_;
  std::string distribution_;
  double period_;
  std::vector<int> check_of_;  ///< By column, or by row.
};

}  // namespace

StimulusType checkerboard() {
  return {
      Pattern::declaration(
          "checkerboard", "Noise in space and time, with checks counted from the top left corner.",
          "m = -1 or 1,  -1, 0 or 1,  or standard normal; new for each check and frame",
          {{.name = "distribution",
            .meaning = "of a check",
            .kind = Kind::text,
            .fallback = "binary",
            .choices = {"binary", "ternary", "gaussian"}},
           {.name = "check_size",
            .meaning = "left out, one pixel",
            .unit = "degrees",
            .range = positive},
           {.name = "frame_period",
            .meaning = "left out, one step",
            .unit = "ms",
            .range = positive}}),
      make_stimulus<Checkerboard>};
}

}  // namespace retina
