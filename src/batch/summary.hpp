#pragma once

#include "batch/point_runner.hpp"

namespace retina {

struct SweepOutcome {
  std::map<std::string, std::int64_t>
      statuses;  ///< Counts of a shard's own points, or else of all.
  std::int64_t reused = 0;
  std::string note;
};

/// Writes summary.csv from the points' records and, if `draws`, the figures. A record that is not
/// current counts as outdated, and its measures are left out.
SweepOutcome write_summary(const std::filesystem::path& folder, const Points& points, bool draws,
                           const std::function<bool(std::int64_t, const PointRecord&)>& is_current);

}  // namespace retina
