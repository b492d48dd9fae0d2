#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace retina {

/// Writes a script for people to read. Values are given as the script should spell them.
class ScriptWriter {
 public:
  using Entries = std::vector<std::pair<std::string, std::string>>;

  static std::string quoted(std::string_view text);
  static std::string list(const std::vector<std::string>& items);
  /// Entries without a value are left out; with none, the text is empty.
  static std::string dictionary(const Entries& entries);

  /// Starts a paragraph.
  void comment(std::string_view text);
  void assign(std::string_view name, std::string_view value, std::string_view remark = "");

  /// Empty arguments are left out.
  void call(std::string_view statement, const std::vector<std::string>& arguments);

  [[nodiscard]] const std::string& text() const { return text_; }

 private:
  /// Breaks after commas, outside quotes.
  void add_wrapped(std::string_view line);

  std::string text_;
};

}  // namespace retina
