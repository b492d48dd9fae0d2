#pragma once

#include <string>
#include <vector>

namespace retina {

/// The instruction sets that this CPU and this build have in common, best first.
const std::vector<std::string>& instruction_sets();

/// Makes operators that are created from now on use one of instruction_sets(), in the whole
/// process.
void use_instruction_set(const std::string& name);

std::string instruction_set_in_use();

}  // namespace retina
