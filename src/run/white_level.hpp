#pragma once

#include "stimuli/stimulus.hpp"

namespace retina {

/// Warns, and returns true, if the model scales its frames by a white that the user has not given
/// and that the latest frame belies.
bool doubt_white(const Model& model, const Stimulus& stimulus, Diagnostics& diagnostics);

}  // namespace retina
