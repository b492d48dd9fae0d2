#pragma once

#include <map>
#include <string>

#include "simulate.hpp"

namespace retina::testing {

/// Every module's layer after every step, straight from the equations: one cell and one step at a
/// time, with the whole history kept. It shares nothing with the engine but the stimulus's frames.
std::map<std::string, Numbers> evaluate_plainly(const Model& model);

}  // namespace retina::testing
