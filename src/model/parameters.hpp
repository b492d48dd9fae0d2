#pragma once

#include <limits>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "core/clock.hpp"
#include "core/error.hpp"

namespace retina {

struct Bounds {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool excludes_low = false;
};

constexpr Bounds positive{.low = 0, .excludes_low = true};
constexpr Bounds not_negative{.low = 0};
constexpr Bounds at_least_one{.low = 1};

enum class Kind { number, integer, flag, text, numbers };

/// The declaration of one parameter. It drives validation, --set, `retina modules` and the manual.
struct Parameter {
  std::string name;
  std::string meaning;
  std::string unit;
  Kind kind = Kind::number;
  Bounds range;
  std::string fallback;  ///< The default, as a script would write it; empty for none.
  bool required = false;
  bool repeats = false;              ///< Each mention adds to the list.
  std::vector<std::string> choices;  ///< Words that the value may be.
  std::vector<std::string> aliases;

  /// What the value may be, such as "a number above 0".
  [[nodiscard]] std::string allowed() const;
};

/// A parameter's checked value: a text, or numbers. A flag is 0 or 1.
struct Setting {
  std::string name;
  Kind kind = Kind::number;
  std::string text;
  std::vector<double> numbers;
  bool is_list = false;
  bool given = false;  ///< False for a default.
  Location where;
};

/// The values of one component's parameters, defaults included, in the order of declaration.
class Parameters {
 public:
  Parameters() = default;
  Parameters(std::vector<Setting> settings, Location where)
      : settings_(std::move(settings)), where_(std::move(where)) {}

  [[nodiscard]] const Setting* find(std::string_view name) const;
  [[nodiscard]] bool given(std::string_view name) const;

  [[nodiscard]] double number(std::string_view name) const { return at(name).numbers.at(0); }
  [[nodiscard]] double number_or(std::string_view name, double otherwise) const;
  [[nodiscard]] int integer(std::string_view name) const { return static_cast<int>(number(name)); }
  [[nodiscard]] bool flag(std::string_view name) const { return number(name) != 0; }
  [[nodiscard]] const std::string& text(std::string_view name) const { return at(name).text; }
  [[nodiscard]] const std::vector<double>& numbers(std::string_view name) const;

  /// Where the value was written, or else the statement that leaves it out.
  [[nodiscard]] const Location& where(std::string_view name = {}) const;

  /// Throws InputError if the parameter has no value; `reason` ends the message.
  void require(std::string_view name, std::string_view reason) const;

  /// A time in ms as a count of steps; one if it has no value. Throws InputError unless it is
  /// whole.
  [[nodiscard]] Step whole_steps(std::string_view name, const Clock& clock) const;

  /// Warns about each of `names` that was given: it has no effect, for `reason`.
  void warn_unused(const std::vector<std::string_view>& names, std::string_view reason,
                   Diagnostics& diagnostics) const;

  [[nodiscard]] const std::vector<Setting>& all() const { return settings_; }

 private:
  [[nodiscard]] const Setting& at(std::string_view name) const;

  std::vector<Setting> settings_;
  Location where_;
};

/// `first`, then `more`.
std::vector<Parameter> operator+(std::vector<Parameter> first, const std::vector<Parameter>& more);

}  // namespace retina
