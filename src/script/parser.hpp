#pragma once

#include <map>
#include <memory>
#include <string>
#include <vector>

#include "script/value.hpp"

namespace retina {

using Variables = std::map<std::string, Value>;

struct ParsedScript {
  std::vector<Call> calls;
  Variables variables;
};

/// Reads the statements and works out their arithmetic. A variable in `fixed` takes that value
/// wherever the script assigns it. After an error, reading goes on at the next statement.
ParsedScript parse_script(const std::shared_ptr<const SourceText>& source, const Variables& fixed,
                          Diagnostics& diagnostics);

/// The value of a command-line text: that of its expression if it is one, else the text itself.
Value parse_value(const std::string& text, const Location& where);

}  // namespace retina
