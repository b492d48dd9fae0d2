#pragma once

#include "model/model.hpp"
#include "script/script_writer.hpp"

namespace retina {

/// Writes statements that read back as the same model, from any folder. Variables are resolved.
void print_model(const Model& model, ScriptWriter& script);

}  // namespace retina
