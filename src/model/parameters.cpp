#include "model/parameters.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/text.hpp"

namespace retina {
namespace {

std::string describe(const Bounds& range) {
  const bool capped = std::isfinite(range.high);
  if (!std::isfinite(range.low)) return capped ? fmt::format(" up to {}", range.high) : "";
  if (range.excludes_low) {
    return fmt::format(" above {}{}", range.low,
                       capped ? fmt::format(", up to {}", range.high) : "");
  }
  return capped ? fmt::format(" from {} to {}", range.low, range.high)
                : fmt::format(" from {} up", range.low);
}

}  // namespace

std::string Parameter::allowed() const {
  std::vector<std::string> options;
  if (kind == Kind::number) options.push_back("a number" + describe(range));
  if (kind == Kind::integer) options.push_back("a whole number" + describe(range));
  if (kind == Kind::numbers) options.push_back("one or more numbers" + describe(range));
  if (kind == Kind::flag) options = {"True", "False"};
  if (kind == Kind::text && choices.empty()) options.emplace_back("a text");
  for (const std::string& choice : choices) options.push_back("'" + choice + "'");
  return list_in_words(options);
}

const Setting* Parameters::find(std::string_view name) const {
  const auto found = std::ranges::find(settings_, name, &Setting::name);
  return found == settings_.end() ? nullptr : &*found;
}

const Setting& Parameters::at(std::string_view name) const {
  if (const Setting* setting = find(name)) return *setting;
  throw std::logic_error(fmt::format("the parameter '{}' has no value", name));
}

bool Parameters::given(std::string_view name) const {
  const Setting* setting = find(name);
  return setting != nullptr && setting->given;
}

double Parameters::number_or(std::string_view name, double otherwise) const {
  return find(name) ? number(name) : otherwise;
}

const std::vector<double>& Parameters::numbers(std::string_view name) const {
  return at(name).numbers;
}

const Location& Parameters::where(std::string_view name) const {
  return given(name) ? at(name).where : where_;
}

void Parameters::require(std::string_view name, std::string_view reason) const {
  if (!find(name)) throw InputError(fmt::format("'{}' is missing; {}", name, reason), where_);
}

Step Parameters::whole_steps(std::string_view name, const Clock& clock) const {
  const double time = number_or(name, clock.dt);
  const Step steps = clock.step_at(time);
  if (steps < 1 || steps != clock.first_step_from(time)) {
    throw InputError(fmt::format("'{}' is {} ms, which is not a whole number of steps of {} ms",
                                 name, time, clock.dt),
                     where(name));
  }
  return steps;
}

void Parameters::warn_unused(const std::vector<std::string_view>& names, std::string_view reason,
                             Diagnostics& diagnostics) const {
  for (const std::string_view name : names) {
    if (given(name))
      diagnostics.warn(where(name), fmt::format("'{}' has no effect {}", name, reason));
  }
}

std::vector<Parameter> operator+(std::vector<Parameter> first, const std::vector<Parameter>& more) {
  first.insert(first.end(), more.begin(), more.end());
  return first;
}

}  // namespace retina
