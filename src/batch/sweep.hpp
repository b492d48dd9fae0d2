#pragma once

#include "batch/shard.hpp"
#include "batch/summary.hpp"

namespace retina {

/// Runs the points that are missing, failed or outdated. Unless it is a shard or is stopped, it
/// then writes the summary. Throws InputError if the fault is the whole sweep's.
SweepOutcome run_sweep(const Study& study, const Points& points, const std::optional<Shard>& shard);

/// Writes the summary, and checks each point against the script and inputs as they are now.
SweepOutcome collect_sweep(const Study& study, const Points& points);

/// Writes the summary of the sweep that was last started in `folder`. Throws InputError.
SweepOutcome collect_sweep(const std::filesystem::path& folder, bool draws);

}  // namespace retina
