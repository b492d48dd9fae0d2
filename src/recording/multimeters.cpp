#include "recording/requests.hpp"
#include "recording/series_recorder.hpp"

// The multimeters that store what they read, without analysis.
namespace retina {
namespace {

SeriesRecorder::Request whole_layer(const Observer& observer, const Schedule& schedule,
                                    FileFormat format, const RecordingContext& context) {
  const Grid& grid = context.grid_of(observer);
  return {grid.whole(),
          schedule,
          {format, time_axis(schedule, context.clock), {grid.height, grid.width}}};
}

std::unique_ptr<Recorder> make_temporal(const Observer& observer, const RecordingContext& context) {
  const Region cell = requested_cell(observer.parameters, context.grid_of(observer));
  const Schedule schedule = steps_from_start_time(observer.parameters, context);
  return std::make_unique<SeriesRecorder>(
      observer, context,
      SeriesRecorder::Request{
          cell, schedule, {context.format, time_axis(schedule, context.clock)}});
}

std::unique_ptr<Recorder> make_temporal_all(const Observer& observer,
                                            const RecordingContext& context) {
  return std::make_unique<SeriesRecorder>(
      observer, context,
      whole_layer(observer, steps_from_start_time(observer.parameters, context), context.format,
                  context));
}

std::unique_ptr<Recorder> make_spatial(const Observer& observer, const RecordingContext& context) {
  const Parameters& p = observer.parameters;
  const Grid& grid = context.grid_of(observer);
  const bool is_row = p.flag("rowcol");
  const int index = checked_index(p, "value", !is_row, grid);
  const Step step =
      checked_step(context.clock.first_step_from(p.number("timeStep")), p, "timeStep", context);
  const Region line = is_row ? Region{0, index, grid.width, 1} : Region{index, 0, 1, grid.height};
  return std::make_unique<SeriesRecorder>(
      observer, context,
      SeriesRecorder::Request{
          line,
          {step, step + 1},
          {context.format,
           is_row ? Axis{"x", grid.listed ? "Cell" : "x (pixels)"} : Axis{"y", "y (pixels)"}}});
}

}  // namespace

std::unique_ptr<Recorder> record_layer(const std::string& id, const RecordingContext& context) {
  const Observer observer{{.type = "record", .id = id}, direct_reading(id)};
  return std::make_unique<SeriesRecorder>(observer, context,
                                          whole_layer(observer, {}, FileFormat::npy, context));
}

RecorderType temporal_multimeter() {
  return {{.name = "temporal",
           .summary = "One cell, after every step.",
           .parameters = cell_parameters() + multimeter_parameters()},
          make_temporal};
}

RecorderType temporal_all_multimeter() {
  return {{.name = "temporal_all",
           .summary = "Every cell, after every step.",
           .parameters = multimeter_parameters() + cell_parameters(false)},
          make_temporal_all};
}

RecorderType spatial_multimeter() {
  const std::vector<Parameter> line{
      {.name = "timeStep",
       .meaning = "it reads after the first step that starts at this time or later",
       .unit = "ms",
       .range = not_negative,
       .required = true},
      {.name = "rowcol",
       .meaning = "True for a row, False for a column",
       .kind = Kind::flag,
       .required = true},
      {.name = "value",
       .meaning = "which row or column, from 0",
       .kind = Kind::integer,
       .range = not_negative,
       .required = true}};

  return {{.name = "spatial",
           .summary = "One row or column, at one time.",
           .parameters = line + multimeter_parameters(false)},
          make_spatial};
}

}  // namespace retina
