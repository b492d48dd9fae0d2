#pragma once

#include <vector>

#include "recording/recorder.hpp"

// Parameters that several recorders share, and their checks against the frame and the run.
namespace retina {

/// x and y.
std::vector<Parameter> cell_parameters(bool required = true);

/// Show, unit, and startTime, which COREM's scripts give to every multimeter.
std::vector<Parameter> multimeter_parameters(bool uses_start_time = true);

/// What a figure calls the values that a multimeter reads.
std::string value_label(const Observer& multimeter);

/// `endings`, and a figure's. A name is kept free for it even where none is drawn.
std::vector<std::string> with_figure(std::vector<std::string> endings);

Parameter file_parameter(const std::string& usual_file);

/// file, Start_time and End_time.
std::vector<Parameter> output_parameters(const std::string& usual_file);

/// The parameter `name`, which must be a column or row of the grid.
int checked_index(const Parameters& parameters, const char* name, bool is_column, const Grid& grid);

Region requested_cell(const Parameters& parameters, const Grid& grid);

/// `step`, which the parameter `name` asks for and which must be one of the run's.
Step checked_step(Step step, const Parameters& parameters, const char* name,
                  const RecordingContext& context);

/// Every step from startTime on.
Schedule steps_from_start_time(const Parameters& parameters, const RecordingContext& context);

/// The steps that lie between Start_time and End_time.
Schedule output_steps(const Parameters& parameters, const RecordingContext& context);

std::filesystem::path claim_output_file(const Parameters& parameters,
                                        const RecordingContext& context);

Axis time_axis(const Schedule& schedule, const Clock& clock);

}  // namespace retina
