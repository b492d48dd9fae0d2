#include "recording/table.hpp"

#include <algorithm>

#include "formats/array_headers.hpp"
#include "recording/requests.hpp"

namespace retina {

std::vector<std::string> Table::endings(FileFormat format) const {
  if (format != FileFormat::corem) return {ending + (format == FileFormat::csv ? ".csv" : ".npy")};
  std::vector<std::string> names(columns.size());
  std::ranges::transform(columns, names.begin(), &Column::corem_ending);
  return names;
}

void Table::write(const std::string& stem, const std::vector<std::vector<double>>& values_by_column,
                  const RecordingContext& context) const {
  const std::vector<std::string> names = endings(context.format);
  const std::size_t rows = values_by_column.front().size();
  std::vector<std::string> contents(names.size());
  if (context.format == FileFormat::npy)
    contents[0] = npy_header(static_cast<std::int64_t>(rows), {static_cast<int>(columns.size())});
  if (context.format == FileFormat::csv) {
    for (const Column& column : columns)
      contents[0] += column.name + (&column == &columns.back() ? '\n' : ',');
  }
  for (std::size_t row = 0; row < rows; ++row) {
    for (std::size_t column = 0; column < columns.size(); ++column) {
      const double value = values_by_column[column][row];
      std::string& file = contents[column % contents.size()];
      if (context.format == FileFormat::npy) {
        file += bytes_of(std::array{value});
      } else {
        append_number(file, value);
        file += context.format == FileFormat::csv && column + 1 < columns.size() ? ',' : '\n';
      }
    }
  }
  for (std::size_t i = 0; i < names.size(); ++i) context.folder.write(stem + names[i], contents[i]);
}

std::filesystem::path claim_analysis_files(const std::string& title,
                                           const std::vector<Table>& tables,
                                           const RecordingContext& context,
                                           std::vector<std::string> endings) {
  for (const Table& table : tables)
    std::ranges::move(table.endings(context.format), std::back_inserter(endings));
  return context.folder.claim_stem(title, with_figure(std::move(endings)));
}

}  // namespace retina
