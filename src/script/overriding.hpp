#pragma once

#include "script/draft.hpp"
#include "script/overrides.hpp"
#include "script/parser.hpp"

namespace retina {

/// The NAME=VALUE texts, read.
std::vector<Argument> read_assignments(const Overrides& overrides, Diagnostics& diagnostics);

/// Changes the draft. Assignments to `variables` are taken as done, since the parser does those.
void apply_overrides(const Overrides& overrides, const std::vector<Argument>& assignments,
                     const Variables& variables, const Catalogue& catalogue, Draft& draft,
                     Diagnostics& diagnostics);

}  // namespace retina
