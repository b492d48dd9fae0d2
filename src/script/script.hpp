#pragma once

#include <filesystem>

#include "core/text_file.hpp"
#include "model/model.hpp"
#include "script/overrides.hpp"

namespace retina {

/// The model that a script describes. Reports every fault that it finds; if any is an error, the
/// model must not be run.
Model read_script(SourceText source, const Overrides& overrides, const Catalogue& catalogue,
                  Diagnostics& diagnostics);

}  // namespace retina
