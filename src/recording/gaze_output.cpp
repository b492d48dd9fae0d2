#include <fmt/core.h>

#include "modules/gaze_path.hpp"
#include "recording/requests.hpp"

namespace retina {
namespace {

GazePath path_of(const Connection& input, const RecordingContext& context) {
  const Module* eye = context.model.find_module(input.operands[0].source);
  if (!eye || eye->type != "Eye" || input.operands.size() > 1)
    throw InputError("a 'gaze' output reads one Eye module", input.where);
  return {eye->parameters, context.grids.input_of(eye->id), context.clock, context.seed};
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
                 const Corner centre = gaze_.centre_at(trial_, step);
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
  GazePath gaze_;
  std::filesystem::path path_;
  int trial_ = 0;
  std::optional<StagedFile> file_;
};

}  // namespace

RecorderType gaze_output() {
  return {{.name = "gaze",
           .summary = "Where an Eye looks in each step: the centre of its window, in pixels of the "
                      "enlarged frame.",
           .parameters = {file_parameter("results/gaze.csv")}},
          make_recorder<GazeOutput>};
}

}  // namespace retina
