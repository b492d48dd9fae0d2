#include "formats/csv.hpp"

#include <fmt/core.h>

#include <algorithm>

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
  Splitter(const std::shared_ptr<const SourceText>& source, char separator, std::size_t start = 0,
           int line = 1)
      : source_(source), text_(source->text), separator_(separator), at_(start), line_(line) {}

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
  std::size_t at_;
  int line_;
};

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

bool is_digits(std::string_view text) {
  return !text.empty() && std::ranges::all_of(text, is_digit);
}

std::string_view without_sign(std::string_view text) {
  return text.substr(std::min(text.find_first_not_of("+-\u2212"), text.size()));
}

/// The mark in a number such as 1,234 or 12.345; else 0.
char mark_before_thousand(std::string_view text) {
  text = without_sign(text);
  if (text.size() < 5 || text.size() > 7 || text[0] == '0') return 0;
  const std::size_t at = text.size() - 4;
  const bool fits = (text[at] == ',' || text[at] == '.') && is_digits(text.substr(0, at)) &&
                    is_digits(text.substr(at + 1));
  return fits ? text[at] : '\0';
}

/// A table of one column has no semicolon to show that its commas are decimal marks. `rows` are
/// cut at commas.
bool is_one_column(const std::shared_ptr<const SourceText>& source, const std::vector<Row>& rows) {
  const auto first = std::ranges::find_if(rows, is_numbers);
  if (first == rows.begin() || first == rows.end() || first[-1].cells.size() > 1) return false;
  const auto is_pair = [](const Row& row) { return row.cells.size() == 2; };
  const auto is_one_number = [&](const Row& row) {
    return is_digits(without_sign(row.cells[0].text)) &&
           (row.cells.size() == 1 || (is_pair(row) && is_digits(row.cells[1].text)));
  };
  if (!std::all_of(first, rows.end(), is_one_number) || std::none_of(first, rows.end(), is_pair))
    return false;
  const bool may_be_times =
      std::ranges::adjacent_find(first, rows.end(), std::greater_equal(), [](const Row& row) {
        return parse_number(with_decimal_point(row.cells[0].text));
      }) == rows.end();
  if (!may_be_times) return true;
  throw InputError(
      "this may be one column with decimal commas, or two; use decimal points, or give each column "
      "a heading",
      {source, first->cells[0].offset, first->line});
}

/// The one that cuts the last of the first rows, which no title is. Commas may be decimal marks,
/// so they come last.
char find_separator(const std::shared_ptr<const SourceText>& source) {
  constexpr std::size_t sample = 50;
  for (const char separator : {'\t', ';'}) {
    const std::vector<Row> rows = Splitter(source, separator).rows(sample);
    if (!rows.empty() && rows.back().cells.size() > 1) return separator;
    const auto is_cut = [](const Row& row) { return row.cells.size() > 1; };
    if (2 * std::ranges::count_if(rows, is_cut) >= std::max<std::ptrdiff_t>(std::ssize(rows), 3))
      return separator;
  }
  return is_one_column(source, Splitter(source, ',').rows(sample)) ? ';' : ',';
}

/// The cells of a comment just above `row`, where NumPy writes its header.
std::optional<Row> comment_above(const std::shared_ptr<const SourceText>& source, char separator,
                                 const Row& row) {
  std::string_view above = std::string_view(source->text).substr(0, row.cells[0].offset);
  if (row.line == 1) return std::nullopt;
  above = above.substr(0, above.rfind('\n'));
  const std::size_t start = above.rfind('\n') + 1;  // npos + 1 is 0
  if (!above.substr(start).starts_with("# ")) return std::nullopt;
  std::vector<Row> rows = Splitter(source, separator, start + 2, row.line - 1).rows(1);
  if (rows.empty() || rows[0].line == row.line) return std::nullopt;
  return std::move(rows[0]);
}

}  // namespace

CsvTable::CsvTable(SourceText text)
    : source_(std::make_shared<const SourceText>(std::move(text))),
      separator_(find_separator(source_)),
      rows_(Splitter(source_, separator_).rows()) {
  take_header();
  if (rows_.empty()) throw InputError("this table has no rows", {source_});
  for (std::size_t row = 0; row < rows(); ++row) {
    if (rows_[row].cells.size() > columns_) {
      throw InputError(
          fmt::format(
              "this row has {} cells, and the first has {}{}", rows_[row].cells.size(), columns_,
              separator_ == ',' ? "; with commas between cells, a decimal mark must be a point"
                                : ""),
          where(row, columns_));
    }
    for (const Cell& cell : rows_[row].cells) {
      const std::size_t mark = cell.text.find_first_of(".,");
      if (mark != std::string::npos && decimal_marks_.find(cell.text[mark]) == std::string::npos &&
          mark_before_thousand(cell.text) == 0 && parse_number(with_decimal_point(cell.text)))
        decimal_marks_ += cell.text[mark];
    }
  }
}

void CsvTable::take_header() {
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

  if (first == rows_.end()) return;
  columns_ = first->cells.size();
  const bool has_header = !is_numbers(*first);
  const std::optional<Row> header =
      has_header ? *first++ : comment_above(source_, separator_, *first);
  if (header && header->cells.size() == columns_ && !is_numbers(*header)) {
    for (const Cell& cell : header->cells) header_.push_back(cell.text);
  }
  rows_.erase(rows_.begin(), first);
}

bool CsvTable::may_group_thousands(char mark) const {
  const char other = mark == ',' ? '.' : ',';
  return decimal_marks_.find(other) != std::string::npos ||
         (mark == separator_ && decimal_marks_.empty());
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
  if (const char mark = mark_before_thousand(written); mark != 0 && may_group_thousands(mark)) {
    throw InputError(
        fmt::format("the {} in '{}' may mark decimals or thousands; use one decimal mark "
                    "throughout, and none for thousands",
                    mark == ',' ? "comma" : "point", written),
        where(row, column));
  }
  if (written.starts_with('(') && written.ends_with(')') &&
      parse_number(written.substr(1, written.size() - 2))) {
    throw InputError(
        fmt::format("a spreadsheet writes a negative number as '{}'; use a minus sign", written),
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
