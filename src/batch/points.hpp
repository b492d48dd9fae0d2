#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <vector>

namespace retina {

/// Whether two names for --set mean one thing. After "id.", letter case does not count.
bool set_the_same(std::string_view a, std::string_view b);

/// Names that change together, and their values: one --vary, or the columns of a table.
struct SweepAxis {
  std::vector<std::string> names;
  std::vector<std::vector<std::string>> rows;
};

/// Every combination of the axes' rows. The last axis changes fastest.
class Points {
 public:
  /// Throws InputError if a name or a row repeats, or there are too many points.
  explicit Points(std::vector<SweepAxis> axes);

  /// From texts such as NAME=1,2,5 and NAME=lin:0:1:11, after the rows of a CSV file. Throws
  /// InputError.
  static Points from_options(const std::optional<std::string>& table,
                             const std::vector<std::string>& varied);

  [[nodiscard]] const std::vector<SweepAxis>& axes() const { return axes_; }
  [[nodiscard]] const std::vector<std::string>& names() const { return names_; }
  [[nodiscard]] std::int64_t count() const { return count_; }
  /// By name.
  [[nodiscard]] std::vector<std::string> values(std::int64_t point) const;

  /// From the sweep's folder. It depends on the values alone, so a wider sweep finds it again.
  [[nodiscard]] std::string folder(std::int64_t point) const;

 private:
  std::vector<SweepAxis> axes_;
  std::vector<std::string> names_;
  std::int64_t count_ = 1;
};

/// The parts of a text between the `mark`s that are outside brackets and quotes, less their spaces.
std::vector<std::string> split_outside_brackets(std::string_view text, char mark);

}  // namespace retina
