#pragma once

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "core/error.hpp"

namespace retina {

/// A table as people and spreadsheets save it: with commas, semicolons or tabs, perhaps with
/// decimal commas, a title above the header, and empty rows. Faults throw InputError, with the
/// place.
class CsvTable {
 public:
  explicit CsvTable(SourceText text);
  static CsvTable read(const std::filesystem::path& path);

  /// Empty if the first row holds numbers only.
  [[nodiscard]] const std::vector<std::string>& header() const { return header_; }
  [[nodiscard]] std::size_t columns() const { return columns_; }
  [[nodiscard]] std::size_t rows() const { return rows_.size(); }

  /// The column with this heading, in any letter case.
  [[nodiscard]] std::optional<std::size_t> find_column(std::string_view name) const;
  [[nodiscard]] std::size_t column(std::string_view name) const;

  /// Without quotes or spaces around it. A number's decimal comma has become a point.
  [[nodiscard]] std::string text(std::size_t row, std::size_t column) const;
  /// Nothing for a cell that is empty, NA or NaN.
  [[nodiscard]] std::optional<double> number_if_any(std::size_t row, std::size_t column) const;
  [[nodiscard]] double number(std::size_t row, std::size_t column) const;
  /// A whole column, in which each number must be above the one before.
  [[nodiscard]] std::vector<double> rising_numbers(std::size_t column) const;
  [[nodiscard]] Location where(std::size_t row = 0, std::size_t column = 0) const;

  struct Cell {
    std::string text;
    std::size_t offset;
  };
  struct Row {
    std::vector<Cell> cells;  ///< Less the empty ones at the end.
    int line;
  };

 private:
  void take_header();
  /// Whether a mark before a number's last three digits might group thousands.
  [[nodiscard]] bool may_group_thousands(char mark) const;

  std::shared_ptr<const SourceText> source_;
  char separator_;
  std::vector<std::string> header_;
  std::size_t columns_ = 0;
  std::vector<Row> rows_;
  std::string decimal_marks_;  ///< Those that some number shows to be decimal.
};

}  // namespace retina
