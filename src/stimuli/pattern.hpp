#pragma once

#include <optional>

#include "stimuli/stimulus.hpp"

namespace retina {

/// A grey stimulus of a physiologist's rig: a pattern m, shown at some contrast for some time.
class Pattern : public Stimulus {
 public:
  /// `pattern` gives m; the equation goes on to the value.
  static Declaration declaration(const char* name, const char* summary, const std::string& pattern,
                                 const std::vector<Parameter>& own);

  [[nodiscard]] bool is_contrast() const final { return !mean_; }
  [[nodiscard]] Step hold_steps() const final;
  [[nodiscard]] double frequency() const final { return frequency_; }
  [[nodiscard]] double bytes() const override;
  Frame frame(int trial, Step step) final;

 protected:
  explicit Pattern(const StimulusSetup& setup, double frequency = 0);

  /// m, at a time in ms from the pattern's start.
  virtual Frame pattern(int trial, double time) = 0;

  /// The time for which m is held.
  [[nodiscard]] virtual double frame_period() const { return clock_.dt; }

  /// `value_at(site)` for each pixel.
  template <class ValueAt>
  [[nodiscard]] Picture painted(const ValueAt& value_at) const {
    Picture picture(grid().width, grid().height, 1);
    for (int y = 0; y < picture.height; ++y) {
      for (int x = 0; x < picture.width; ++x) picture.at(x, y) = value_at(grid().site(x, y));
    }
    return picture;
  }

  /// The picture for `key`, times `weight`. `paint` makes it whenever the key has changed.
  template <class Paint>
  Frame showing(std::int64_t key, double weight, const Paint& paint) {
    if (key != key_) picture_ = paint();
    key_ = key;
    Frame frame;
    frame.add(picture_, key, weight);
    return frame;
  }

  /// How much of a pixel lies inside an edge that is `depth` degrees beyond its centre.
  [[nodiscard]] double cover(double depth) const {
    return std::clamp(depth * grid().cells_per_degree + 0.5, 0.0, 1.0);
  }

  [[nodiscard]] const Clock& clock() const { return clock_; }

 private:
  Clock clock_;
  double frequency_;
  std::optional<double> mean_;
  double amplitude_;
  Step start_;
  Step stop_;
  std::optional<std::int64_t> key_;
  Picture picture_;
};

/// Measures distances along the parameter 'direction'.
class Heading {
 public:
  static Parameter parameter(const char* meaning);
  explicit Heading(const Parameters& parameters);

  [[nodiscard]] double along(Site site) const { return site.x * unit_.x + site.y * unit_.y; }
  [[nodiscard]] double across(Site site) const { return site.y * unit_.x - site.x * unit_.y; }

 private:
  Site unit_;
};

/// x and y of the pattern's centre.
std::vector<Parameter> centre_parameters();

}  // namespace retina
