#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace retina {

constexpr bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// True for the second and later bytes of a UTF-8 character.
constexpr bool is_continuation_byte(char c) { return (static_cast<unsigned char>(c) >> 6) == 2; }

/// A file's bytes (UTF-8, UTF-16 or Latin-1; any line ends) as UTF-8 with "\n" line ends.
std::string decode_text(std::string_view bytes);

/// `text` with control characters turned to spaces, so that it cannot drive a terminal.
std::string printable(std::string_view text);

/// `text` as a CSV cell that no spreadsheet takes for a formula.
std::string csv_text(std::string_view text);

std::string lower_case(std::string_view text);
bool same_name(std::string_view a, std::string_view b);  ///< Equal but for letter case.

/// A finite decimal number that fills all of `text` but for spaces around it, in any locale.
std::optional<double> parse_number(std::string_view text);

/// Alphabetical order, but with runs of digits compared by value.
bool natural_less(std::string_view a, std::string_view b);

/// "1 step" or "2 steps".
std::string counted(std::int64_t count, std::string_view noun);

/// "a, b or c", with `last` for the "or".
std::string list_in_words(const std::vector<std::string>& items, std::string_view last = "or");

/// The end of a message about an unknown `name`: "; did you mean 'x'?", or the choices.
std::string suggest(std::string_view name, const std::vector<std::string>& known);

}  // namespace retina
