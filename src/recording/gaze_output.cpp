#include <fmt/core.h>

#include "eye/gaze_track.hpp"
#include "eye/mosaic.hpp"
#include "modules/gaze_path.hpp"
#include "recording/requests.hpp"

namespace retina {
namespace {

using PixelAt = std::function<Corner(int trial, Step step)>;

PixelAt path_of(const Connection& input, const RecordingContext& context) {
  const Module* eye = context.model.find_module(input.operands[0].source);
  if (!eye || (eye->type != "Eye" && eye->type != "ConeMosaic") || input.operands.size() > 1)
    throw InputError("a 'gaze' output reads one Eye or ConeMosaic module", input.where);
  if (const auto mosaic = Mosaic::of(context.grids.of(eye->id))) {
    const Camera& camera = mosaic->eye().camera;
    return [camera, track = GazeTrack(context.model, eye->parameters, camera, context.seed)](
               int trial, Step step) mutable {
      const Site pixel = View(camera, track.at(trial, step)).pixel_of({});
      return Corner{pixel.x, pixel.y};
    };
  }
  return [path = GazePath(eye->parameters, context.grids.input_of(eye->id), context.clock,
                          context.seed)](int trial, Step step) mutable {
    return path.centre_at(trial, step);
  };
}

class GazeOutput final : public Recorder {
 public:
  GazeOutput(const Observer& observer, const RecordingContext& context)
      : Recorder(observer),
        context_(context),
        gaze_(path_of(observer.input, context)),
        path_(claim_output_file(observer.parameters, context)) {}

  // The probe only keeps time.
  std::vector<Probe> probes() override {
    return {{direct_reading(observer().input.operands[0].source),
             {},
             {},
             [this](Step first, std::span<const double> values) {
               for (Step step = first; file_ && step < first + std::ssize(values); ++step) {
                 const Corner centre = gaze_(trial_, step);
                 file_->append(
                     fmt::format("{:.15g},{},{}\n", context_.clock.time(step), centre.x, centre.y));
               }
             }}};
  }

  void begin_trial(int trial) override {
    trial_ = trial;
    if (const auto path = context_.path_in_trial(path_, trial))
      file_.emplace(*path, "time_ms,x,y\n");
  }

  void end_trial(bool /*whole*/) override {
    if (file_) context_.folder.commit(*file_);
    file_.reset();
  }

  [[nodiscard]] std::filesystem::path path() const override { return path_; }

 private:
  const RecordingContext& context_;
  PixelAt gaze_;
  std::filesystem::path path_;
  int trial_ = 0;
  std::optional<StagedFile> file_;
};

}  // namespace

RecorderType gaze_output() {
  return {{.name = "gaze",
           .summary = "Where an Eye or a ConeMosaic looks in each step, in pixels. For an Eye that "
                      "is the centre of its window, in the enlarged frame.",
           .parameters = {file_parameter("results/gaze.csv")}},
          make_recorder<GazeOutput>};
}

}  // namespace retina
