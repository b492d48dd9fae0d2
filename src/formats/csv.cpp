#include "formats/csv.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <span>

#include "core/text.hpp"
#include "core/text_file.hpp"

namespace retina {
namespace {

using Row = CsvTable::Row;

std::string trimmed(std::string text) {
  for (const std::string_view space : {"\u00A0", "\u202F"}) {
    while (text.ends_with(space)) text.resize(text.size() - space.size());
    if (text.starts_with(space)) text.erase(0, space.size());
  }
  text.erase(text.find_last_not_of(" \t") + 1);
  return text.erase(0, text.find_first_not_of(" \t"));
}

/// Cuts a text into rows of cells (RFC 4180), and drops empty rows and comments.
class Splitter {
 public:
  Splitter(const std::shared_ptr<const SourceText>& source, char separator)
      : source_(source), text_(source->text), separator_(separator) {}

  std::vector<Row> rows(std::size_t most = SIZE_MAX) {
    std::vector<Row> rows;
    for (; at_ < text_.size() && rows.size() < most; ++at_, ++line_) {
      if (text_.substr(at_).starts_with("# ") || text_.substr(at_).starts_with("sep=")) {
        at_ = std::min(text_.find('\n', at_), text_.size());
        continue;
      }
      Row row{.line = line_};
      for (row.cells.push_back(cell()); at_ < text_.size() && text_[at_] == separator_;) {
        ++at_;
        row.cells.push_back(cell());
      }
      while (!row.cells.empty() && row.cells.back().text.empty()) row.cells.pop_back();
      if (!row.cells.empty()) rows.push_back(std::move(row));
    }
    return rows;
  }

 private:
  CsvTable::Cell cell() {
    while (at_ < text_.size() && text_[at_] == ' ') ++at_;
    const Location start{source_, at_, line_};
    std::string text;
    for (bool is_first = true; at_ < text_.size() && text_[at_] == '"'; is_first = false) {
      const std::size_t close = text_.find('"', at_ + 1);
      if (close == std::string_view::npos) throw InputError("this has no closing quote", start);
      if (!is_first) text += '"';
      text += text_.substr(at_ + 1, close - at_ - 1);
      at_ = close + 1;
    }
    line_ += static_cast<int>(std::ranges::count(text, '\n'));
    for (; at_ < text_.size() && text_[at_] != separator_ && text_[at_] != '\n'; ++at_)
      text += text_[at_];
    return {trimmed(std::move(text)), start.offset};
  }

  const std::shared_ptr<const SourceText>& source_;
  std::string_view text_;
  char separator_;
  std::size_t at_ = 0;
  int line_ = 1;
};

/// The one that cuts the last of the first rows, which no title is. Commas may be decimal marks,
/// so they come last.
char find_separator(const std::shared_ptr<const SourceText>& source) {
  constexpr std::size_t sample = 50;
  for (const char separator : {'\t', ';'}) {
    const std::vector<Row> rows = Splitter(source, separator).rows(sample);
    if (!rows.empty() && rows.back().cells.size() > 1) return separator;
    const auto is_cut = [](const Row& row) { return row.cells.size() > 1; };
    if (std::ranges::count_if(rows, is_cut) > std::ssize(rows) / 2) return separator;
  }
  return ',';
}

std::string with_decimal_point(const std::string& text) {
  std::string pointed = text.starts_with("\u2212") ? "-" + text.substr(3) : text;
  std::ranges::replace(pointed, ',', '.');
  return parse_number(pointed) ? pointed : text;
}

bool is_numbers(const Row& row) {
  return std::ranges::all_of(row.cells, [](const CsvTable::Cell& cell) {
    return cell.text.empty() || parse_number(with_decimal_point(cell.text));
  });
}

}  // namespace

CsvTable::CsvTable(SourceText text)
    : source_(std::make_shared<const SourceText>(std::move(text))),
      separator_(find_separator(source_)),
      rows_(Splitter(source_, separator_).rows()) {
  // A title is words that are not yet the header: words in one cell, or above more words and then
  // numbers.
  const auto first_numbers = std::ranges::find_if(rows_, is_numbers);
  auto first = rows_.begin();
  if (first_numbers != rows_.begin() && first_numbers != rows_.end() &&
      std::all_of(first_numbers, rows_.end(), is_numbers) &&
      std::all_of(first, first_numbers - 1, [&](const Row& row) {
        return row.cells.size() < first_numbers[-1].cells.size() ||
               row.cells[0].text.find(' ') != std::string::npos;
      }))
    first = first_numbers - 1;
  const bool has_columns = !rows_.empty() && rows_.back().cells.size() > 1;
  while (has_columns && first->cells.size() == 1 && !is_numbers(*first)) ++first;

  if (first != rows_.end()) {
    columns_ = first->cells.size();
    if (!is_numbers(*first)) {
      for (const Cell& cell : first++->cells) header_.push_back(cell.text);
    }
  }
  rows_.erase(rows_.begin(), first);
  if (rows_.empty()) throw InputError("this table has no rows", {source_});
  for (std::size_t row = 0; row < rows(); ++row) {
    if (rows_[row].cells.size() <= columns_) continue;
    throw InputError(
        fmt::format(
            "this row has {} cells, and the first has {}{}", rows_[row].cells.size(), columns_,
            separator_ == ',' ? "; with commas between cells, a decimal mark must be a point" : ""),
        where(row, columns_));
  }
}

CsvTable CsvTable::read(const std::filesystem::path& path) { return CsvTable(read_source(path)); }

std::optional<std::size_t> CsvTable::find_column(std::string_view name) const {
  const auto found =
      std::ranges::find_if(header_, [&](const std::string& each) { return same_name(each, name); });
  return found == header_.end() ? std::nullopt
                                : std::optional<std::size_t>(found - header_.begin());
}

std::size_t CsvTable::column(std::string_view name) const {
  if (const auto found = find_column(name)) return *found;
  throw InputError(fmt::format("this table has no column '{}'{}", name, suggest(name, header_)),
                   {source_});
}

std::string CsvTable::text(std::size_t row, std::size_t column) const {
  if (column >= rows_[row].cells.size()) return "";
  const std::string& written = rows_[row].cells[column].text;
  const std::size_t comma = written.find(',');
  if (comma != std::string::npos && separator_ == ',' && written.size() - comma == 4 &&
      !written.starts_with("0,") && with_decimal_point(written) != written) {
    throw InputError(
        fmt::format("the comma in '{}' may mark decimals or thousands; use a point, or none",
                    written),
        where(row, column));
  }
  return with_decimal_point(written);
}

std::optional<double> CsvTable::number_if_any(std::size_t row, std::size_t column) const {
  const std::string cell = text(row, column);
  if (cell.empty() || same_name(cell, "NaN") || same_name(cell, "NA")) return std::nullopt;
  return number(row, column);
}

double CsvTable::number(std::size_t row, std::size_t column) const {
  const std::string cell = text(row, column);
  if (const std::optional<double> number = parse_number(cell)) return *number;
  throw InputError(fmt::format("expected a number in column {}, but found {}", column + 1,
                               cell.empty() ? "nothing" : "'" + cell + "'"),
                   where(row, column));
}

std::vector<double> CsvTable::rising_numbers(std::size_t column) const {
  std::vector<double> numbers(rows());
  for (std::size_t row = 0; row < rows(); ++row) {
    numbers[row] = number(row, column);
    if (row > 0 && numbers[row] <= numbers[row - 1]) {
      throw InputError(fmt::format("{} follows {}, but this column must rise from row to row",
                                   numbers[row], numbers[row - 1]),
                       where(row, column));
    }
  }
  return numbers;
}

Location CsvTable::where(std::size_t row, std::size_t column) const {
  const std::vector<Cell>& cells = rows_[row].cells;
  return {source_, cells[std::min(column, cells.size() - 1)].offset, rows_[row].line};
}

}  // namespace retina
