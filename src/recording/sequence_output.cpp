#include "recording/requests.hpp"
#include "recording/series_recorder.hpp"

namespace retina {
namespace {

std::unique_ptr<Recorder> make(const Observer& observer, const RecordingContext& context) {
  const Parameters& p = observer.parameters;
  const Grid& grid = context.grid_of(observer);
  Schedule schedule = output_steps(p, context);
  schedule.stride = p.integer("InFramesPerOut");
  if (schedule.first < schedule.end && schedule.first + schedule.stride > schedule.end) {
    context.diagnostics.warn(
        p.where("InFramesPerOut"),
        "the output has fewer steps than 'InFramesPerOut', so it writes no frame");
  }
  schedule.first += schedule.stride - 1;
  const Series series{FileFormat::inr,
                      time_axis(schedule, context.clock),
                      {grid.height, grid.width},
                      p.number("Voxel_X_size"),
                      p.number("Voxel_Y_size")};
  return std::make_unique<SeriesRecorder>(
      observer, context,
      SeriesRecorder::Request{grid.whole(), schedule, series, claim_output_file(p, context)});
}

}  // namespace

RecorderType sequence_output() {
  const std::vector<Parameter> own{
      {.name = "InFramesPerOut",
       .meaning = "it writes the last of every so many steps",
       .kind = Kind::integer,
       .range = at_least_one,
       .fallback = "1"},
      {.name = "Voxel_X_size", .meaning = "VX in the header", .range = positive, .fallback = "1"},
      {.name = "Voxel_Y_size", .meaning = "VY in the header", .range = positive, .fallback = "1"}};
  return {{.name = "sequence",
           .summary = "An INR movie of doubles.",
           .parameters = output_parameters("results/sequence.inr") + own},
          make};
}

}  // namespace retina
