#include "batch/points.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "batch/fingerprint.hpp"
#include "core/limits.hpp"
#include "core/text.hpp"
#include "core/text_file.hpp"
#include "formats/csv.hpp"

namespace retina {
namespace {

std::vector<std::string> spaced_values(const std::vector<std::string>& parts) {
  const auto number = [&](std::size_t i) {
    return parts.size() == 4 ? parse_number(parts[i]) : std::nullopt;
  };
  const double count = number(3).value_or(0);
  if (!number(1) || !number(2) || count < 2 || count != std::trunc(count))
    throw InputError(
        fmt::format("write {}:LOW:HIGH:COUNT, with a whole COUNT of 2 or more", parts[0]));
  if (count > limits::sweep_points)
    throw InputError(fmt::format("the limit is {} points", limits::sweep_points));
  const double low = *number(1);
  const double high = *number(2);
  if (parts[0] == "log" && low * high <= 0)
    throw InputError("the ends of a log range must have one sign, and not be 0");
  std::vector<std::string> values;
  for (int i = 0; i < count; ++i) {
    const double value = parts[0] == "log" ? low * std::pow(high / low, i / (count - 1))
                                           : (low * (count - 1 - i) + high * i) / (count - 1);
    // Rounding must leave 0.3, not 0.30000000000000004, and 0, not 1e-17.
    values.push_back(fmt::format(
        "{:.12g}",
        parts[0] == "lin" && std::abs(value) < 1e-14 * std::abs(high - low) ? 0 : value));
  }
  return values;
}

SweepAxis varied_axis(const std::string& text) {
  const std::size_t equals = text.find('=');
  if (equals == 0 || equals == std::string::npos)
    throw InputError("write NAME=1,2,5, NAME=lin:LOW:HIGH:COUNT or NAME=log:LOW:HIGH:COUNT");
  const std::string list = text.substr(equals + 1);
  const std::vector<std::string> parts = split_outside_brackets(list, ':');
  if (parts.size() > 1 && parse_number(parts[0]))
    throw InputError("a range is written lin:LOW:HIGH:COUNT or log:LOW:HIGH:COUNT");
  SweepAxis axis{{text.substr(0, equals)}};
  const bool is_range = parts.size() > 1 && (parts[0] == "lin" || parts[0] == "log");
  for (const std::string& value :
       is_range ? spaced_values(parts) : split_outside_brackets(list, ',')) {
    if (value.empty()) throw InputError("one of the values is empty");
    axis.rows.push_back({value});
  }
  return axis;
}

SweepAxis table_axis(const CsvTable& table) {
  if (table.header().empty() || std::ranges::count(table.header(), "") > 0)
    throw InputError("each column needs the name of its parameter in the first row", table.where());
  SweepAxis axis{table.header()};
  for (std::size_t row = 0; row < table.rows(); ++row) {
    std::vector<std::string>& values = axis.rows.emplace_back();
    for (std::size_t column = 0; column < table.columns(); ++column) {
      values.push_back(table.text(row, column));
      if (values.back().empty())
        throw InputError(fmt::format("'{}' has no value in this row", axis.names[column]),
                         table.where(row, column));
    }
  }
  return axis;
}

std::string assignments(const std::vector<std::string>& names,
                        const std::vector<std::string>& values, const char* between) {
  std::string text;
  for (std::size_t i = 0; i < names.size(); ++i)
    text += (i > 0 ? between : "") + names[i] + "=" + values[i];
  return text;
}

}  // namespace

bool set_the_same(std::string_view a, std::string_view b) {
  const std::size_t dot = a.rfind('.');
  return same_name(a, b) && a.substr(0, dot) == b.substr(0, dot);
}

std::vector<std::string> split_outside_brackets(std::string_view text, char mark) {
  std::vector<std::string> parts(1);
  int depth = 0;
  char quote = 0;
  for (const char c : text) {
    if (c == mark && depth <= 0 && quote == 0) {
      parts.emplace_back();
      continue;
    }
    if (c == quote) {
      quote = 0;
    } else if ((c == '\'' || c == '"') && parts.back().empty()) {
      quote = c;
    }
    if (quote == 0)
      depth += static_cast<int>(c == '[' || c == '(' || c == '{') -
               static_cast<int>(c == ']' || c == ')' || c == '}');
    if (c != ' ' || !parts.back().empty()) parts.back() += c;
  }
  for (std::string& part : parts) part.erase(part.find_last_not_of(' ') + 1);
  return parts;
}

Points::Points(std::vector<SweepAxis> axes) : axes_(std::move(axes)) {
  for (const SweepAxis& axis : axes_) {
    for (const std::string& name : axis.names) {
      if (std::ranges::any_of(names_,
                              [&](const std::string& each) { return set_the_same(each, name); }))
        throw InputError(fmt::format("'{}' is varied twice", name));
      names_.push_back(name);
    }
    std::set<std::vector<std::string>> seen;
    for (const std::vector<std::string>& row : axis.rows) {
      if (row.size() != axis.names.size())
        throw InputError("a row of the sweep has the wrong number of values");
      if (!seen.insert(row).second)
        throw InputError(fmt::format("{} comes twice; to repeat a point, vary 'seed'",
                                     assignments(axis.names, row, ", ")));
    }
    count_ *= std::ssize(axis.rows);
    if (count_ > limits::sweep_points)
      throw InputError(
          fmt::format("this sweep has more points than the limit of {}", limits::sweep_points));
  }
  if (names_.empty() || count_ == 0)
    throw InputError("nothing is varied; give --vary NAME=1,2,5 or --points FILE.csv");
}

Points Points::from_options(const std::optional<std::string>& table,
                            const std::vector<std::string>& varied) {
  std::vector<SweepAxis> axes;
  if (table) axes.push_back(table_axis(CsvTable::read(*table)));
  for (const std::string& text : varied)
    axes.push_back(located(option_place("--vary " + text), [&] { return varied_axis(text); }));
  return Points(std::move(axes));
}

std::vector<std::string> Points::values(std::int64_t point) const {
  std::vector<std::string> values;
  std::int64_t stride = count_;
  for (const SweepAxis& axis : axes_) {
    stride /= std::ssize(axis.rows);
    std::ranges::copy(axis.rows[point / stride % std::ssize(axis.rows)],
                      std::back_inserter(values));
  }
  return values;
}

std::string Points::folder(std::int64_t point) const {
  constexpr std::size_t longest = 120;
  const std::string whole = assignments(names_, values(point), "_");
  std::string name = whole.substr(0, longest);
  std::ranges::replace_if(
      name,
      [](unsigned char c) {
        return c >= 0x80 ||
               (std::isalnum(c) == 0 &&
                std::string_view("=_.+-").find(static_cast<char>(c)) == std::string_view::npos);
      },
      '_');
  if (name[0] == '.' || name[0] == '-') name[0] = '_';
  const bool is_plain = name == whole && std::ranges::count(name, '=') == std::ssize(names_);
  return "points/" + name +
         (is_plain ? "" : "_" + Fingerprint().add(assignments(names_, values(point), "\n")).text());
}

}  // namespace retina
