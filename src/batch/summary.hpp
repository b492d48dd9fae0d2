#pragma once

#include "batch/point_runner.hpp"

namespace retina {

/// How many points have each status.
using StatusCounts = std::map<std::string, std::int64_t>;

/// Writes summary.csv from the points' records and, if `draws`, the figures. A record that is not
/// current counts as outdated, and its measures are left out.
StatusCounts write_summary(const std::filesystem::path& folder, const Points& points, bool draws,
                           const std::function<bool(std::int64_t, const PointRecord&)>& is_current);

}  // namespace retina
