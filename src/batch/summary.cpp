#include "batch/summary.hpp"

#include <fmt/core.h>

#include <unordered_map>

#include "batch/sweep_figures.hpp"
#include "core/text.hpp"

namespace retina {
namespace {

/// `values` has NaN for a measure that the point lacks.
std::string row_of(const Points& points, std::int64_t point, const PointRecord& record,
                   const std::vector<double>& values) {
  std::string line;
  for (const std::string& value : points.values(point))
    line += (parse_number(value) ? value : csv_text(value)) + ",";
  line += record.status;
  for (const double value : values) line += std::isnan(value) ? "," : fmt::format(",{}", value);
  return fmt::format("{},{},{}\n", line, points.folder(point), csv_text(record.message));
}

}  // namespace

SweepOutcome write_summary(
    const std::filesystem::path& folder, const Points& points, bool draws,
    const std::function<bool(std::int64_t, const PointRecord&)>& is_current) {
  // The records are read twice, so that none has to be held: points may differ in their measures.
  std::vector<std::string> columns;
  std::unordered_map<std::string, std::size_t> column_of;
  std::vector<bool> counts(points.count());
  for (std::int64_t point = 0; point < points.count(); ++point) {
    const PointRecord record = PointRecord::read(folder / points.folder(point));
    counts[point] = record.status != "missing" && is_current(point, record);
    for (const Measure& measure : record.measures) {
      if (counts[point] && column_of.try_emplace(measure.name, columns.size()).second)
        columns.push_back(measure.name);
    }
  }

  std::string line;
  for (const std::string& name : points.names()) line += csv_text(name) + ",";
  line += "status";
  for (const std::string& name : columns) line += "," + csv_text(name);
  StagedFile file(folder / "summary.csv", line + ",folder,message\n");
  SweepFigures figures(points, columns, draws);
  SweepOutcome outcome{.note = figures.omission()};
  for (std::int64_t point = 0; point < points.count(); ++point) {
    PointRecord record = PointRecord::read(folder / points.folder(point));
    if (!counts[point]) record = {.status = record.status == "missing" ? "missing" : "outdated"};
    ++outcome.statuses[record.status];
    std::vector<double> values(columns.size(), std::nan(""));
    for (const Measure& measure : record.measures)
      values[column_of.at(measure.name)] = measure.value;
    figures.add(point, values);
    file.append(row_of(points, point, record, values));
  }
  file.flush();
  file.commit();
  figures.write(folder / "figures");
  return outcome;
}

}  // namespace retina
