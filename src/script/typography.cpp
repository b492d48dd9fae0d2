#include "script/typography.hpp"

#include <utility>

namespace retina {
namespace {

/// The plain form of the character that starts `text`, and its length there.
std::pair<char, std::size_t> first_plain(std::string_view text) {
  if (static_cast<unsigned char>(text[0]) < 0x80) return {text[0], 1};
  for (const auto& [spellings, plain] :
       {std::pair{spaces, ' '}, {minus_signs, '-'}, {single_quotes, '\''}, {double_quotes, '"'}}) {
    if (const std::size_t length = match(text, spellings)) return {plain, length};
  }
  return {text[0], 1};
}

}  // namespace

std::string plain_text(std::string_view text) {
  std::string plain;
  while (!text.empty()) {
    const auto [character, length] = first_plain(text);
    plain += character;
    text.remove_prefix(length);
  }
  return plain;
}

}  // namespace retina
