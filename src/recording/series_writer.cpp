#include "recording/series_writer.hpp"

#include <fmt/core.h>

#include <array>
#include <charconv>

#include "core/error.hpp"
#include "core/limits.hpp"
#include "formats/array_headers.hpp"

namespace retina {

void append_number(std::string& text, double value) {
  std::array<char, 32> digits{};
  text.append(digits.data(), std::to_chars(digits.begin(), digits.end(), value).ptr);
}

std::vector<std::string> Series::endings() const {
  if (format == FileFormat::csv) return {".csv"};
  if (format == FileFormat::npy) return {".npy"};
  if (format == FileFormat::inr || shape.empty()) return {""};
  if (row_size() > limits::result_files) {
    throw InputError(fmt::format(
        "COREM's format would need {} files for this; the limit is {}. Use --format npy",
        row_size(), limits::result_files));
  }
  std::vector<std::string> numbers(row_size());
  for (std::size_t i = 0; i < numbers.size(); ++i) numbers[i] = std::to_string(i);
  return numbers;
}

SeriesWriter::SeriesWriter(const Series& series, const std::string& stem,
                           const std::vector<std::string>& endings, std::size_t buffer_bytes)
    : series_(series) {
  constexpr std::size_t many_files_bytes = std::size_t{16} << 20;
  const std::size_t each =
      std::min(buffer_bytes, std::max<std::size_t>(many_files_bytes / endings.size(), 256));
  for (const std::string& ending : endings) files_.emplace_back(stem + ending, header(0), each);
}

std::string SeriesWriter::header(std::int64_t rows) const {
  const std::vector<int>& shape = series_.shape;
  if (series_.format == FileFormat::npy) return npy_header(rows, shape);
  if (series_.format == FileFormat::inr)
    return inr_header(shape[1], shape[0], rows, series_.voxel_x, series_.voxel_y);
  if (series_.format == FileFormat::corem) return "";
  if (shape.empty()) return series_.axis.name + ",value\n";
  std::string names = series_.axis.name;
  for (std::size_t cell = 0; cell < series_.row_size(); ++cell)
    names += fmt::format(",x{}_y{}", cell % shape[1], cell / shape[1]);
  return names + '\n';
}

void SeriesWriter::write(std::span<const double> rows) {
  const std::size_t size = series_.row_size();
  if (series_.format == FileFormat::npy || series_.format == FileFormat::inr) {
    return files_[0].append(bytes_of(rows), static_cast<std::int64_t>(rows.size() / size));
  }
  for (; !rows.empty(); rows = rows.subspan(size), ++rows_) {
    if (series_.format == FileFormat::csv) {
      write_csv_row(rows.first(size));
    } else {
      write_corem_row(rows.first(size));
    }
  }
}

void SeriesWriter::write_csv_row(std::span<const double> row) {
  // Fifteen digits make 3 x 0.1 read 0.3.
  std::array<char, 32> digits{};
  const double position = series_.axis.at(rows_);
  const bool is_whole = position == std::trunc(position) && std::abs(position) < 1e15;
  const std::to_chars_result end =
      is_whole
          ? std::to_chars(digits.begin(), digits.end(), static_cast<std::int64_t>(position))
          : std::to_chars(digits.begin(), digits.end(), position, std::chars_format::general, 15);
  line_.assign(digits.data(), end.ptr);
  for (const double value : row) append_number(line_ += ',', value);
  files_[0].append(line_ += '\n');
}

/// COREM numbers the cells down the columns.
void SeriesWriter::write_corem_row(std::span<const double> row) {
  const std::size_t height = series_.shape.empty() ? 1 : series_.shape[0];
  const std::size_t width = row.size() / height;
  for (std::size_t file = 0; file < row.size(); ++file) {
    line_.clear();
    append_number(line_, row[file % height * width + file / height]);
    files_[file].append(line_ += '\n');
  }
}

void SeriesWriter::commit(ResultsFolder& folder) {
  for (StagedFile& file : files_)
    folder.commit(file, [&](std::int64_t rows) { return header(rows); });
}

}  // namespace retina
