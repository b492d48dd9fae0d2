#pragma once

#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

namespace retina {

/// A text that messages can quote: a script, or one command-line option.
struct SourceText {
  std::string name;
  std::string text;
};

/// A place in a text. The default is nowhere.
struct Location {
  std::shared_ptr<const SourceText> source;
  std::size_t offset = 0;
  int line = 0;  ///< From 1; 0 for a text that is not a file.

  /// "line 12", or the text's name where it has no lines.
  [[nodiscard]] std::string brief() const;
};

enum class Severity { note, warning, error };

struct Diagnostic {
  Severity severity = Severity::error;
  Location where;
  std::string message;

  /// "file:line:column: error: message", then the line and a caret.
  [[nodiscard]] std::string render() const;
};

/// The user's input is at fault (exit status 2). Any other exception is our fault or the system's.
class InputError : public std::runtime_error {
 public:
  explicit InputError(const std::string& message, Location where = {});
  explicit InputError(std::vector<Diagnostic> diagnostics);

  [[nodiscard]] const std::vector<Diagnostic>& diagnostics() const { return *diagnostics_; }

 private:
  std::shared_ptr<const std::vector<Diagnostic>> diagnostics_;
};

/// Runs `action`, and gives an InputError from it the place `where`, unless it has one.
template <class Action>
auto located(const Location& where, const Action& action) {
  try {
    return action();
  } catch (const InputError& fault) {
    const Diagnostic& first = fault.diagnostics().front();
    throw InputError(first.message, first.where.source ? first.where : where);
  }
}

/// Collects messages, so that one run reports every fault. Past 200 errors it throws them.
class Diagnostics {
 public:
  void note(const Location& where, std::string message);
  void warn(const Location& where, std::string message);
  void error(const Location& where, std::string message);

  /// Runs `action`, and files an InputError from it, at `where` if it has no place of its own.
  template <class Action>
  bool attempt(const Location& where, Action&& action) {
    try {
      action();
      return true;
    } catch (const InputError& fault) {
      add(fault, where);
      return false;
    }
  }

  [[nodiscard]] std::size_t error_count() const { return error_count_; }

  /// Hands over the messages so far, in the order of the text.
  std::vector<Diagnostic> take();

  /// Throws all messages as one InputError, if any is an error.
  void throw_if_failed();

 private:
  void add(const InputError& fault, const Location& fallback);

  std::vector<Diagnostic> messages_;
  std::size_t error_count_ = 0;
};

}  // namespace retina
