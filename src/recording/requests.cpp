#include "recording/requests.hpp"

#include <fmt/core.h>

namespace retina {

std::vector<Parameter> cell_parameters(bool required) {
  const auto index = [&](const char* name, const char* meaning) {
    return Parameter{.name = name,
                     .meaning = required ? meaning : "accepted and unused",
                     .kind = Kind::integer,
                     .range = not_negative,
                     .required = required};
  };
  return {index("x", "column, from 0 at the left"), index("y", "row, from 0 at the top")};
}

std::vector<Parameter> multimeter_parameters(bool uses_start_time) {
  return {{.name = "startTime",
           .meaning = uses_start_time ? "earlier steps are left out" : "accepted and unused",
           .unit = "ms",
           .range = not_negative,
           .fallback = "0"},
          {.name = "Show", .meaning = "whether to plot it", .kind = Kind::flag, .fallback = "True"},
          {.name = "unit",
           .meaning = "of the module's values, for the plot's axis",
           .kind = Kind::text,
           .fallback = "a.u."}};
}

std::string value_label(const Observer& multimeter) {
  return fmt::format("{} ({})", multimeter.input.operands[0].source,
                     multimeter.parameters.text("unit"));
}

std::vector<std::string> with_figure(std::vector<std::string> endings) {
  endings.emplace_back(figure_ending);
  return endings;
}

Parameter file_parameter(const std::string& usual_file) {
  return {.name = "file",
          .meaning = "'results/' stands for the results folder",
          .kind = Kind::text,
          .fallback = usual_file};
}

std::vector<Parameter> output_parameters(const std::string& usual_file) {
  return {file_parameter(usual_file),
          {.name = "Start_time",
           .meaning = "it works in the steps that start at this time or later",
           .unit = "ms",
           .range = not_negative,
           .fallback = "0"},
          {.name = "End_time",
           .meaning = "and that end by this time",
           .unit = "ms",
           .range = not_negative}};
}

int checked_index(const Parameters& parameters, const char* name, bool is_column,
                  const Grid& grid) {
  const int extent = is_column ? grid.width : grid.height;
  if (parameters.integer(name) >= extent) {
    throw InputError(
        fmt::format("'{}' is {}, but the layer is {} wide and {} high, so its last {} is {}", name,
                    parameters.integer(name), grid.width, grid.height, is_column ? "column" : "row",
                    extent - 1),
        parameters.where(name));
  }
  return parameters.integer(name);
}

Region requested_cell(const Parameters& parameters, const Grid& grid) {
  const Region cell{.x = checked_index(parameters, "x", true, grid),
                    .y = checked_index(parameters, "y", false, grid)};
  if (!grid.has_cell(std::size_t{1} * cell.y * grid.width + cell.x))
    throw InputError(fmt::format("the mosaic has no cell at x = {}, y = {}, which lies beyond the "
                                 "frame; its middle is x = {}, y = {}",
                                 cell.x, cell.y, grid.centre_x(), grid.centre_y()),
                     parameters.where("x"));
  return cell;
}

Step checked_step(Step step, const Parameters& parameters, const char* name,
                  const RecordingContext& context) {
  if (step >= context.steps) {
    throw InputError(fmt::format("'{}' is {} ms, but the run's last step starts at {:g} ms", name,
                                 parameters.number(name), context.clock.time(context.steps - 1)),
                     parameters.where(name));
  }
  return step;
}

Schedule steps_from_start_time(const Parameters& parameters, const RecordingContext& context) {
  return {checked_step(context.clock.step_at(parameters.number("startTime")), parameters,
                       "startTime", context),
          context.steps};
}

Schedule output_steps(const Parameters& parameters, const RecordingContext& context) {
  const Schedule schedule{
      context.clock.first_step_from(parameters.number("Start_time")),
      std::min(context.clock.step_at(parameters.number_or("End_time", HUGE_VAL)), context.steps)};
  if (schedule.first >= schedule.end) {
    context.diagnostics.warn(parameters.where("Start_time"),
                             "no step of the run lies between 'Start_time' and 'End_time'");
  }
  return schedule;
}

std::filesystem::path claim_output_file(const Parameters& parameters,
                                        const RecordingContext& context) {
  return located(parameters.where("file"),
                 [&] { return context.folder.claim_file(parameters.text("file")); });
}

Axis time_axis(const Schedule& schedule, const Clock& clock) {
  return {"time_ms", "Time (ms)", clock.time(schedule.first), clock.time(schedule.stride)};
}

}  // namespace retina
