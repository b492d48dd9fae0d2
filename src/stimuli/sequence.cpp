#include <fmt/core.h>

#include <future>

#include "core/limits.hpp"
#include "formats/movie.hpp"
#include "formats/streamed_movie.hpp"
#include "stimuli/framing.hpp"
#include "stimuli/stimulus.hpp"

namespace retina {
namespace {

double frame_period(const StimulusSetup& setup, const FrameSource& source) {
  const Parameters& p = setup.parameters();
  const Parameters& settings = setup.model.settings;
  const double dt = setup.model.clock().dt;
  if (!settings.given("NRepetitions")) {
    const double usual = p.text("timing") == "exact" ? dt : 1;
    return p.number_or("InputFramePeriod",
                       source.frames_per_second() ? 1000 / *source.frames_per_second() : usual);
  }
  const double repeated = settings.number("NRepetitions") * dt;
  const double period = p.number_or("InputFramePeriod", repeated);
  if (period != repeated)
    settings.warn_unused({"NRepetitions"}, "where the frame period is given", setup.diagnostics);
  return period;
}

std::unique_ptr<FrameSource> open_frames(const StimulusSetup& setup, const GivesUp& gives_up) {
  const std::string& name = setup.parameters().text("path");
  if (!setup.model.frame_files.empty())
    return std::make_unique<Movie>(setup.model.frame_files, setup.diagnostics);
  if (name == "-") return open_pipe(std::nullopt, gives_up);
  if (name.starts_with("tcp://")) return listen_for_images(name, gives_up);
  const std::filesystem::path path = setup.model.locate(name);
  if (std::error_code ignored; is_fifo(path, ignored)) return open_pipe(path, gives_up);
  if (is_for_ffmpeg(path)) return open_with_ffmpeg(path, gives_up);
  return std::make_unique<Movie>(path, setup.diagnostics);
}

class Sequence final : public Stimulus {
 public:
  using Flag = std::shared_ptr<std::atomic<bool>>;

  /// Setting `closing` must make `source` give up waiting.
  Sequence(const StimulusSetup& setup, std::unique_ptr<FrameSource> source, const Framing& framing,
           Flag closing)
      : Stimulus(setup.grid(framing.width(), framing.height())),
        source_(std::move(source)),
        framing_(framing),
        closing_(std::move(closing)),
        stop_(setup.stop),
        clock_(setup.model.clock()),
        period_(frame_period(setup, *source_)),
        skipped_(setup.parameters().integer("SkipNInitFrames")),
        end_(std::min(source_->frames(),
                      skipped_ + whole_part(setup.parameters().number_or("MaxFrames", HUGE_VAL)))),
        lag_(setup.parameters().text("timing") == "exact" ? 0 : 1),
        endless_(setup.parameters().flag("RepeatLastFrame") || source_->is_still()) {
    if (setup.model.trials() > 1 && !source_->can_repeat())
      throw InputError("a stream cannot be played again, so there can be one trial only",
                       setup.model.settings.where("NumTrials"));
    if (period_ < clock_.dt * (1 - 1e-9) && end_ > 1) {
      setup.diagnostics.warn(setup.parameters().where("InputFramePeriod"),
                             fmt::format("a frame lasts {:g} ms and a step {:g} ms, so some frames "
                                         "are never seen; a shorter TempStep would show them all",
                                         period_, clock_.dt));
    }
    if (const auto own = source_->frames_per_second(); own && std::abs(*own * period_ - 1000) > 1) {
      setup.diagnostics.note({}, fmt::format("the video has {0:.5g} frames a second, and plays at "
                                             "{1:.5g}; --fps {0:.5g} would keep its own",
                                             *own, 1000 / period_));
    }
    load(0);
    if (skipped_ >= end_) {
      throw InputError(fmt::format("'SkipNInitFrames' skips all {} frames", end_),
                       setup.parameters().where("SkipNInitFrames"));
    }
    white_ = setup.parameters().number_or("white", picture_.white);
  }

  ~Sequence() override { *closing_ = true; }

  [[nodiscard]] Step steps() const override {
    if (endless_) return never;
    return end_ >= never ? limits::steps : first_step_of(end_) + lag_;
  }
  [[nodiscard]] double white() const override { return white_; }
  [[nodiscard]] const Picture* stored_picture() const override { return &picture_; }

  bool has_step(Step step) override {
    load(std::max<Step>(step - lag_, 0));
    return step < steps();
  }

  Frame frame(int trial, Step step) override {
    return shown_frame(trial, std::max<Step>(step - lag_, 0));
  }

  Frame shown_frame(int /*trial*/, Step step) override {
    load(step);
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

  std::optional<Picture> read(std::int64_t index) {
    std::optional<Picture> frame = source_->read(index);
    return frame ? std::optional(framing_.apply(std::move(*frame))) : std::nullopt;
  }

  /// Decodes the frame after this step's meanwhile, if it is large enough to repay a thread.
  void load(Step step) {
    constexpr int worth_a_thread = 16'384;
    const std::int64_t index = index_at(step);
    if (index == loaded_) return;
    if (index != coming_index_) coming_ = {};
    std::optional<Picture> frame = coming_.valid() ? coming_.get() : read(index);
    if (!frame) {
      end_ = source_->frames();
      if (stop_ && *stop_) endless_ = false;  // The last frame is not the stream's.
      return load(step);
    }
    picture_ = std::move(*frame);
    loaded_ = index;
    coming_index_ = index_at(first_step_of(index + 1));
    if (coming_index_ != index && source_->width() * source_->height() >= worth_a_thread) {
      coming_ = std::async([this, next = coming_index_] { return read(next); });
    }
  }

  std::unique_ptr<FrameSource> source_;
  Framing framing_;
  Flag closing_;
  const std::atomic<bool>* stop_;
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
  std::future<std::optional<Picture>> coming_;
};

std::unique_ptr<Stimulus> make(const StimulusSetup& setup) {
  return located(setup.parameters().where("path"), [&] {
    const auto closing = std::make_shared<std::atomic<bool>>();
    std::unique_ptr<FrameSource> source = open_frames(
        setup, [closing, stop = setup.stop] { return *closing || (stop != nullptr && *stop); });
    const Framing framing(setup.parameters(), source->width(), source->height());
    return std::make_unique<Sequence>(setup, std::move(source), framing, closing);
  });
}

}  // namespace

StimulusType sequence() {
  return {
      {.name = "sequence",
       .summary = "Frames, read as the run goes: a folder of images, a video, a stack, a picture, "
                  "a camera or a stream.",
       .equation =
           "timing 'COREM':  the step at t reads frame floor(max(t - dt, 0)/InputFramePeriod)\n"
           "timing 'exact':  frame floor(t/InputFramePeriod), which 'Input' shows in both cases",
       .parameters =
           std::vector<Parameter>{
               {.name = "path",
                .meaning = "sought in the working folder, then the script's; or "
                           "'-', or 'tcp://passive:PORT'",
                .kind = Kind::text,
                .required = true},
               {.name = "InputFramePeriod",
                .meaning = "time per frame; left out, NRepetitions steps, a "
                           "video's own, or else 1 ms ('exact': one step)",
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
                .choices = {"COREM", "exact"}},
               {.name = "white",
                .meaning = "the value of full brightness, for sRGB and a ConeMosaic; left out, the "
                           "format's, or 255 for floats",
                .range = positive}} +
           Framing::parameters()},
      make};
}

StimulusType streaming() {
  StimulusType type = sequence();
  type.declaration.name = "streaming";
  type.declaration.summary = "COREM's name for a sequence from 'tcp://passive:PORT'.";
  return type;
}

}  // namespace retina
