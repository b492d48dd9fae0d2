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
        check_pixels_(p.given("check_size") ? p.number("check_size") * grid().cells_per_degree
                                            : 1) {
    if (check_pixels_ < 1 - 1e-9)
      throw InputError(fmt::format("'check_size' must be at least a pixel, {:g} degrees",
                                   1 / grid().cells_per_degree),
                       p.where("check_size"));
    if (period_ < clock().dt * (1 - 1e-9))
      throw InputError("'frame_period' must be at least a step", p.where("frame_period"));
  }

  Frame pattern(int trial, double time) override {
    const Step number = whole_part(time / period_);
    return showing(trial * (limits::steps + 1) + number, 1, [&] { return checks(trial, number); });
  }

  [[nodiscard]] Picture checks(int trial, Step number) const {
    const auto check_of = [&](int pixel) {
      return static_cast<int>((pixel + 0.5) / check_pixels_);
    };
    Picture picture(grid().width, grid().height, 1);
    std::vector<double> row(check_of(picture.width - 1) + 1);
    for (int y = 0; y < picture.height; ++y) {
      if (y == 0 || check_of(y) != check_of(y - 1))
        draw(random_.at(trial, check_of(y), number), row);
      for (int x = 0; x < picture.width; ++x) picture.at(x, y) = row[check_of(x)];
    }
    return picture;
  }

  void draw(RandomDraws random, std::vector<double>& row) const {
    const bool is_gaussian = distribution_ == "gaussian";
    const int levels = distribution_ == "binary" ? 2 : 3;
    const int gap = 2 / (levels - 1);
    for (double& value : row)
      value = is_gaussian ? random.normal() : static_cast<int>(levels * random.uniform()) * gap - 1;
  }

  RandomStream random_;
  std::string distribution_;
  double period_;
  double check_pixels_;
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
