#pragma once

#include "batch/fingerprint.hpp"
#include "batch/points.hpp"
#include "batch/study.hpp"

namespace retina {

/// What point.json holds. It is written last, so a point without it is still to be run.
struct PointRecord {
  std::string status = "missing";  ///< Or "done", "failed" or "outdated".
  std::string message;
  std::string recipe;  ///< The fingerprint of the program's version, the script and the options.
  std::string inputs;  ///< That of the files which the point reads.
  std::vector<Measure> measures;

  static PointRecord read(const std::filesystem::path& folder);
};

/// Runs single points of a sweep, on any thread.
class PointRunner {
 public:
  PointRunner(const Study& study, const Points& points);

  [[nodiscard]] const std::string& recipe() const { return recipe_; }

  /// Throws InputError if the point could not start. Writes nothing.
  void check(std::int64_t point);

  /// Whether `record` comes from the script, options and inputs as they are now.
  bool is_current(std::int64_t point, const PointRecord& record);

  /// Returns the record that it has saved; its status stays "missing" if the sweep was stopped.
  PointRecord run(std::int64_t point, int threads, Diagnostics& diagnostics);

 private:
  [[nodiscard]] std::pair<Model, RunOptions> set_up(std::int64_t point,
                                                    Diagnostics& diagnostics) const;
  std::string print_of_inputs(const Model& model);

  const Study& study_;
  const Points& points_;
  std::string recipe_;
  FilePrints files_;
};

}  // namespace retina
