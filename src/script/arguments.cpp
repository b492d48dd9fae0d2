#include "script/arguments.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "core/text.hpp"

namespace retina {
namespace {

[[noreturn]] void reject(const Parameter& parameter, const Value& value) {
  std::string pointed = value.text;
  std::ranges::replace(pointed, ',', '.');
  const bool decimal_comma = pointed != value.text && parse_number(pointed);
  throw InputError(fmt::format("'{}' must be {}{}, not {}{}", parameter.name, parameter.allowed(),
                               parameter.unit.empty() ? "" : " (" + parameter.unit + ")",
                               value.shown(), decimal_comma ? "; write " + pointed : ""),
                   value.where);
}

bool fits(const Parameter& parameter, double number) {
  const Bounds& range = parameter.range;
  if (number < range.low || number > range.high || (range.excludes_low && number == range.low))
    return false;
  if (parameter.kind == Kind::flag) return number == 0 || number == 1;
  return parameter.kind != Kind::integer ||
         (number == std::trunc(number) && std::abs(number) <= std::numeric_limits<int>::max());
}

double checked_number(const Parameter& parameter, const Value& value) {
  if (parameter.kind == Kind::flag && same_name(value.text, "True")) return 1;
  if (parameter.kind == Kind::flag && same_name(value.text, "False")) return 0;
  std::optional<double> number = value.as_number();
  // Arithmetic such as 0.3/0.1 misses a whole number by rounding.
  if (number && parameter.kind == Kind::integer && std::abs(*number - std::round(*number)) < 1e-9)
    number = std::round(*number);
  if (!number || !fits(parameter, *number)) reject(parameter, value);
  return *number;
}

Setting checked(const Parameter& parameter, const Value& written) {
  Setting setting{.name = parameter.name, .kind = parameter.kind, .where = written.where};
  const Value& value = written.unwrapped();
  const auto choice = std::ranges::find_if(
      parameter.choices, [&](const std::string& each) { return same_name(each, value.text); });
  if (choice != parameter.choices.end()) {
    setting.text = *choice;
  } else if (parameter.kind == Kind::text) {
    if (value.text.empty() || !parameter.choices.empty()) reject(parameter, value);
    setting.text = value.text;
  } else if (parameter.kind == Kind::numbers && !written.items.empty()) {
    setting.is_list = true;
    for (const Value& item : written.items)
      setting.numbers.push_back(checked_number(parameter, item));
  } else {
    setting.numbers = {checked_number(parameter, value)};
  }
  return setting;
}

/// Takes one more mention of a parameter into `slot`.
void merge(const Parameter& parameter, const Argument& argument, std::optional<Setting>& slot,
           Diagnostics& diagnostics) {
  Setting setting = checked(parameter, argument.value);
  setting.given = true;
  if (slot && !argument.overrides && parameter.repeats) {
    slot->numbers.insert(slot->numbers.end(), setting.numbers.begin(), setting.numbers.end());
    slot->is_list = true;
    return;
  }
  if (slot && !argument.overrides &&
      (slot->numbers != setting.numbers || slot->text != setting.text)) {
    diagnostics.warn(argument.where,
                     fmt::format("'{}' was already given on {}; this value replaces that one",
                                 parameter.name, slot->where.brief()));
  }
  slot = std::move(setting);
}

}  // namespace

std::vector<Argument> pair_up(std::span<const Value> values, const std::string& unnamed) {
  std::vector<Argument> arguments;
  for (std::size_t i = 0; i < values.size(); ++i) {
    const Value& key = values[i];
    const bool last = i + 1 == values.size();
    if (key.is_list()) {
      std::ranges::move(pair_up(key.items), std::back_inserter(arguments));
    } else if (last && !unnamed.empty()) {
      arguments.push_back({unnamed, key, key.where});
    } else if (key.as_number()) {
      throw InputError(
          fmt::format(
              "expected the name of a parameter{}, but found {}; a decimal mark must be a point",
              arguments.empty() ? "" : " after the value of '" + arguments.back().name + "'",
              key.shown()),
          key.where);
    } else if (last) {
      throw InputError(fmt::format("{} has no value", key.shown()), key.where);
    } else {
      arguments.push_back({key.text, values[++i], key.where});
    }
  }
  return arguments;
}

std::vector<std::string> names_of(const Declaration& declaration) {
  std::vector<std::string> names(declaration.parameters.size());
  std::ranges::transform(declaration.parameters, names.begin(), &Parameter::name);
  return names;
}

const Parameter* find_parameter(const Declaration& declaration, std::string_view name) {
  const auto matches = [&](const std::string& each) { return same_name(each, name); };
  for (const Parameter& parameter : declaration.parameters) {
    if (matches(parameter.name) || std::ranges::any_of(parameter.aliases, matches))
      return &parameter;
  }
  return nullptr;
}

std::optional<Parameters> resolve(const Declaration& declaration,
                                  const std::vector<Argument>& arguments, const Location& where,
                                  Diagnostics& diagnostics) {
  const std::size_t errors_before = diagnostics.error_count();
  std::vector<std::optional<Setting>> slots(declaration.parameters.size());
  std::vector<bool> mentioned(slots.size());
  bool misnamed = false;
  for (const Argument& argument : arguments) {
    const Parameter* parameter = find_parameter(declaration, argument.name);
    if (!parameter) {
      misnamed = true;
      diagnostics.error(argument.where,
                        fmt::format("{} has no parameter '{}'{}", declaration.name, argument.name,
                                    suggest(argument.name, names_of(declaration))));
      continue;
    }
    const std::size_t index = parameter - declaration.parameters.data();
    mentioned[index] = true;
    diagnostics.attempt(where, [&] { merge(*parameter, argument, slots[index], diagnostics); });
  }
  std::vector<Setting> settings;
  for (std::size_t i = 0; i < slots.size(); ++i) {
    const Parameter& parameter = declaration.parameters[i];
    if (slots[i]) {
      settings.push_back(std::move(*slots[i]));
    } else if (!parameter.fallback.empty()) {
      settings.push_back(checked(parameter, Value::of(parameter.fallback, where)));
    } else if (parameter.required && !mentioned[i] && !misnamed) {
      diagnostics.error(where, fmt::format("{} needs '{}' ({}): {}", declaration.name,
                                           parameter.name, parameter.meaning, parameter.allowed()));
    }
  }
  Parameters parameters(std::move(settings), where);
  if (diagnostics.error_count() == errors_before && declaration.check) {
    diagnostics.attempt(where, [&] { declaration.check(parameters, diagnostics); });
  }
  return diagnostics.error_count() == errors_before ? std::optional(std::move(parameters))
                                                    : std::nullopt;
}

}  // namespace retina
