#include "cli/option_values.hpp"

#include <charconv>

#include "core/error.hpp"
#include "core/text.hpp"

namespace retina {

double any_number(const std::string& option, const std::string& text) {
  const std::optional<double> number = parse_number(text);
  if (!number) throw InputError(option + " must be a number, not '" + text + "'");
  return *number;
}

double positive_number(const std::string& option, const std::string& text) {
  const double number = parse_number(text).value_or(0);
  if (number <= 0) throw InputError(option + " must be a number above 0, not '" + text + "'");
  return number;
}

std::uint64_t whole_number(const std::string& option, const std::string& text, std::uint64_t low,
                           std::uint64_t high) {
  std::uint64_t number = 0;
  const auto [end, fault] = std::from_chars(text.data(), text.data() + text.size(), number);
  if (fault != std::errc{} || end != text.data() + text.size() || number < low || number > high) {
    throw InputError(option + " must be a whole number from " + std::to_string(low) + " to " +
                     std::to_string(high) + ", not '" + text + "'");
  }
  return number;
}

}  // namespace retina
