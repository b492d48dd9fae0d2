#pragma once

#include <deque>
#include <span>
#include <string>
#include <vector>

#include "core/clock.hpp"
#include "recording/results_folder.hpp"

namespace retina {

enum class FileFormat { csv, npy, corem, inr };

/// What the rows of a series are spaced along.
struct Axis {
  std::string name;   ///< Its column in a CSV file.
  std::string label;  ///< In a figure.
  double start = 0;
  double step = 1;

  [[nodiscard]] double at(Step row) const { return start + static_cast<double>(row) * step; }
};

/// Rows of numbers, and how they are stored.
struct Series {
  FileFormat format = FileFormat::csv;
  Axis axis;
  std::vector<int> shape;  ///< Of a row: none for one number, else height and width.
  double voxel_x = 1;      ///< For INR.
  double voxel_y = 1;

  [[nodiscard]] std::size_t row_size() const {
    return shape.empty() ? 1 : static_cast<std::size_t>(shape[0]) * shape[1];
  }

  /// What follows the stem in the name of each of its files. Throws InputError if there are too
  /// many.
  [[nodiscard]] std::vector<std::string> endings() const;
};

/// Streams a series to its files.
class SeriesWriter {
 public:
  SeriesWriter(const Series& series, const std::string& stem,
               const std::vector<std::string>& endings, std::size_t buffer_bytes);

  void write(std::span<const double> rows);
  void commit(ResultsFolder& folder);

 private:
  [[nodiscard]] std::string header(std::int64_t rows) const;
  void write_csv_row(std::span<const double> row);
  void write_corem_row(std::span<const double> row);

  const Series& series_;
  std::deque<StagedFile> files_;
  std::string line_;
  Step rows_ = 0;
};

/// Appends the shortest text that reads back as `value`.
void append_number(std::string& text, double value);

}  // namespace retina
