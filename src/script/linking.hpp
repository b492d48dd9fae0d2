#pragma once

#include "script/draft.hpp"

namespace retina {

/// Checks parameters, ids and ports. After errors the model holds only what is sound, and is fit
/// only for finding further errors; its input has no type if it or the settings are at fault.
Model link_model(const Draft& draft, Diagnostics& diagnostics);

}  // namespace retina
