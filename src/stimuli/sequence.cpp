#include <fmt/core.h>

#include <future>

#include "formats/movie.hpp"
#include "stimuli/stimulus.hpp"

namespace retina {
namespace {

double frame_period(const StimulusSetup& setup) {
  const Parameters& p = setup.parameters();
  const Parameters& settings = setup.model.settings;
  const double dt = setup.model.clock().dt;
  if (!settings.given("NRepetitions"))
    return p.number_or("InputFramePeriod", p.text("timing") == "exact" ? dt : 1);
  const double repeated = settings.number("NRepetitions") * dt;
  const double period = p.number_or("InputFramePeriod", repeated);
  if (period != repeated)
    settings.warn_unused({"NRepetitions"}, "where the frame period is given", setup.diagnostics);
  return period;
}

class Sequence final : public Stimulus {
 public:
  Sequence(const StimulusSetup& setup, Movie movie)
      : Stimulus(setup.grid(movie.width(), movie.height())),
        movie_(std::move(movie)),
        clock_(setup.model.clock()),
        period_(frame_period(setup)),
        skipped_(setup.parameters().integer("SkipNInitFrames")),
        end_(std::min(movie_.frames(),
                      skipped_ + whole_part(setup.parameters().number_or("MaxFrames", HUGE_VAL)))),
        lag_(setup.parameters().text("timing") == "exact" ? 0 : 1),
        endless_(setup.parameters().flag("RepeatLastFrame") || movie_.is_still()) {
    if (skipped_ >= movie_.frames()) {
      throw InputError(fmt::format("'SkipNInitFrames' skips all {} frames", movie_.frames()),
                       setup.parameters().where("SkipNInitFrames"));
    }
    if (period_ < clock_.dt * (1 - 1e-9) && movie_.frames() > 1) {
      setup.diagnostics.warn(
          setup.parameters().where("InputFramePeriod"),
          fmt::format("a frame lasts {:g} ms and a step {:g} ms, so some frames are never seen",
                      period_, clock_.dt));
    }
    load(skipped_);
    white_ = picture_.white;
  }

  [[nodiscard]] Step steps() const override {
    return endless_ ? never : first_step_of(end_) + lag_;
  }
  [[nodiscard]] double white() const override { return white_; }

  Frame frame(int trial, Step step) override {
    return shown_frame(trial, std::max<Step>(step - lag_, 0));
  }

  Frame shown_frame(int /*trial*/, Step step) override {
    load(index_at(step));
    Frame frame;
    frame.add(picture_, loaded_, 1);
    return frame;
  }

 private:
  [[nodiscard]] std::int64_t index_at(Step step) const {
    return std::min(skipped_ + clock_.periods_before(step, period_), end_ - 1);
  }

  [[nodiscard]] Step first_step_of(std::int64_t index) const {
    return clock_.first_step_from(static_cast<double>(index - skipped_) * period_);
  }

  /// Decodes the frame after this one meanwhile, if it is large enough to repay a thread.
  void load(std::int64_t index) {
    constexpr std::size_t worth_a_thread = 16'384;
    if (index == loaded_) return;
    picture_ = coming_.valid() && index == coming_index_ ? coming_.get() : movie_.read(index);
    loaded_ = index;
    coming_index_ = index_at(first_step_of(index + 1));
    coming_ = {};
    if (coming_index_ != index && picture_.pixels() >= worth_a_thread) {
      coming_ = std::async([this, next = coming_index_] { return movie_.read(next); });
    }
  }

  Movie movie_;
  Clock clock_;
  double period_;
  std::int64_t skipped_;
  std::int64_t end_;
  Step lag_;
  bool endless_;
  double white_;
  Picture picture_;
  std::int64_t loaded_ = -1;
  std::int64_t coming_index_ = -1;
  std::future<Picture> coming_;
};

std::unique_ptr<Stimulus> make(const StimulusSetup& setup) {
  const Parameters& p = setup.parameters();
  return located(p.where("path"), [&] {
    const std::vector<std::string>& files = setup.model.frame_files;
    Movie movie = files.empty() ? Movie(setup.model.locate(p.text("path")), setup.diagnostics)
                                : Movie(files, setup.diagnostics);
    return std::make_unique<Sequence>(setup, std::move(movie));
  });
}

}  // namespace

StimulusType sequence() {
  return {
      {.name = "sequence",
       .summary = "A folder of images, an INR movie or a still picture, read as the run goes.",
       .equation =
           "timing 'COREM':  the step at t reads frame floor(max(t - dt, 0)/InputFramePeriod)\n"
           "timing 'exact':  frame floor(t/InputFramePeriod), which 'Input' shows in both cases",
       .parameters =
           {{.name = "path",
             .meaning = "sought in the working folder, then the script's",
             .kind = Kind::text,
             .required = true},
            {.name = "InputFramePeriod",
             .meaning =
                 "time per frame; left out, NRepetitions steps, or else 1 ms ('exact': one step)",
             .unit = "ms",
             .range = positive},
            {.name = "SkipNInitFrames",
             .meaning = "frames to leave out at the start",
             .kind = Kind::integer,
             .range = not_negative,
             .fallback = "0"},
            {.name = "MaxFrames",
             .meaning = "the most frames to play after those; left out, all",
             .kind = Kind::integer,
             .range = at_least_one},
            {.name = "RepeatLastFrame",
             .meaning = "hold the last frame rather than end the run",
             .kind = Kind::flag,
             .fallback = "False"},
            {.name = "timing",
             .meaning = "COREM is one step late; --input is exact",
             .kind = Kind::text,
             .fallback = "COREM",
             .choices = {"COREM", "exact"}}}},
      make};
}

}  // namespace retina
