#include "core/error.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>
#include <string_view>
#include <utility>

#include "core/text.hpp"

namespace retina {
namespace {

std::size_t count_characters(std::string_view text) {
  return text.size() - static_cast<std::size_t>(std::ranges::count_if(text, is_continuation_byte));
}

const char* name_of(Severity severity) {
  if (severity == Severity::error) return "error";
  return severity == Severity::warning ? "warning" : "note";
}

/// The part of `line` around `column` (in bytes), with a caret below.
std::string quote(std::string_view line, std::size_t column) {
  constexpr std::size_t reach = 70;
  std::size_t first = column > reach ? column - reach : 0;
  std::size_t last = std::min(line.size(), column + reach);
  while (first > 0 && is_continuation_byte(line[first])) --first;
  while (last < line.size() && is_continuation_byte(line[last])) ++last;
  const std::string_view lead = first > 0 ? "..." : "";
  const std::size_t indent = lead.size() + count_characters(line.substr(first, column - first));
  return fmt::format("\n    {}{}{}\n    {}^", lead, printable(line.substr(first, last - first)),
                     last < line.size() ? "..." : "", std::string(indent, ' '));
}

std::string render_all(const std::vector<Diagnostic>& diagnostics) {
  std::string text;
  for (const Diagnostic& each : diagnostics) text += (text.empty() ? "" : "\n") + each.render();
  return text;
}

}  // namespace

std::string Location::brief() const {
  if (line > 0) return fmt::format("line {}", line);
  return source ? source->name : "the command line";
}

std::string Diagnostic::render() const {
  const std::string body = fmt::format("{}: {}", name_of(severity), printable(message));
  if (!where.source) return "retina: " + body;
  if (where.line == 0) return fmt::format("{}: {}", printable(where.source->name), body);
  const std::string_view text = where.source->text;
  const std::size_t start = text.substr(0, where.offset).rfind('\n') + 1;  // npos + 1 is 0
  const std::string_view line = text.substr(start, text.find('\n', start) - start);
  const std::size_t column = std::min(where.offset - start, line.size());
  return fmt::format("{}:{}:{}: {}{}", printable(where.source->name), where.line,
                     count_characters(line.substr(0, column)) + 1, body, quote(line, column));
}

InputError::InputError(const std::string& message, Location where)
    : InputError(std::vector<Diagnostic>{{Severity::error, std::move(where), message}}) {}

InputError::InputError(std::vector<Diagnostic> diagnostics)
    : std::runtime_error(render_all(diagnostics)),
      diagnostics_(std::make_shared<std::vector<Diagnostic>>(std::move(diagnostics))) {}

void Diagnostics::note(const Location& where, std::string message) {
  messages_.push_back({Severity::note, where, std::move(message)});
}

void Diagnostics::warn(const Location& where, std::string message) {
  constexpr std::size_t most_warnings = 1000;
  const std::size_t earlier = messages_.size() - error_count_;
  if (earlier < most_warnings) {
    messages_.push_back({Severity::warning, where, std::move(message)});
  } else if (const char* cut = "there are more warnings, which are not shown";
             messages_.back().message != cut) {
    note({}, cut);
  }
}

// Each message takes a search of the text or its names, so reading stops where people would.
void Diagnostics::error(const Location& where, std::string message) {
  constexpr std::size_t most_errors = 200;
  if (++error_count_ <= most_errors) {
    messages_.push_back({Severity::error, where, std::move(message)});
    return;
  }
  messages_.push_back({.message = fmt::format("only the first {} errors are shown", most_errors)});
  throw InputError(take());
}

void Diagnostics::add(const InputError& fault, const Location& fallback) {
  for (const Diagnostic& each : fault.diagnostics()) {
    if (each.severity == Severity::error) {
      error(each.where.source ? each.where : fallback, each.message);
    } else {
      messages_.push_back(each);
    }
  }
}

std::vector<Diagnostic> Diagnostics::take() {
  std::ranges::stable_sort(messages_, {}, [](const Diagnostic& each) {
    return each.where.line > 0 ? each.where.offset : std::numeric_limits<std::size_t>::max();
  });
  error_count_ = 0;
  const auto repeats = std::ranges::unique(messages_, [](const Diagnostic& a, const Diagnostic& b) {
    return a.message == b.message && a.where.source == b.where.source &&
           a.where.offset == b.where.offset;
  });
  messages_.erase(repeats.begin(), repeats.end());
  return std::exchange(messages_, {});
}

void Diagnostics::throw_if_failed() {
  if (error_count_ > 0) throw InputError(take());
}

}  // namespace retina
