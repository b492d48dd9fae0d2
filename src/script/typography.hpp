#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

// What word processors and PDF files make of plain characters.
namespace retina {

using Spellings = std::initializer_list<std::string_view>;

inline const Spellings spaces{" ", "\t", "\f", "\u00A0", "\u2009", "\u202F", "\u200B", "\uFEFF"};
inline const Spellings minus_signs{"\u2212", "\u2013"};
inline const Spellings single_quotes{"'", "\u2018", "\u2019"};
inline const Spellings double_quotes{"\"", "\u201C", "\u201D"};

/// The length of the spelling that `text` starts with, or 0.
inline std::size_t match(std::string_view text, Spellings spellings) {
  for (const std::string_view spelling : spellings) {
    if (!text.empty() && text[0] == spelling[0] && text.starts_with(spelling))
      return spelling.size();
  }
  return 0;
}

/// `text` with each of them in its plain form.
std::string plain_text(std::string_view text);

}  // namespace retina
