#include "script/value.hpp"

#include <fmt/core.h>

#include "core/text.hpp"
#include "script/typography.hpp"

namespace retina {

Value Value::of(double number, Location where) {
  return {.kind = Kind::number,
          .text = fmt::format("{}", number),
          .number = number,
          .where = std::move(where)};
}

Value Value::of(std::string text, Location where) {
  return {.text = std::move(text), .where = std::move(where)};
}

std::optional<double> Value::as_number() const {
  if (kind == Kind::number) return number;
  return kind == Kind::text ? parse_number(plain_text(text)) : std::nullopt;
}

std::string Value::shown() const {
  if (is_list()) return fmt::format("a list of {} items", items.size());
  return kind == Kind::number ? text : "'" + text + "'";
}

}  // namespace retina
