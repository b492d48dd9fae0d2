#pragma once

#include <filesystem>
#include <string>
#include <vector>

namespace retina {

/// A bare name that is not in the working folder is sought among the shipped examples. If it is not
/// there, InputError suggests the nearest of them and of `other_names`.
std::filesystem::path find_script(const std::filesystem::path& name,
                                  std::vector<std::string> other_names = {});

}  // namespace retina
