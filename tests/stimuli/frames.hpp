#pragma once

#include <string>

#include "support/workspace.hpp"

namespace retina::testing {

/// One channel of every frame at `path`, as --input plays them.
inline Numbers play(const std::filesystem::path& path, Overrides overrides = {},
                    const std::string& more = "", const std::string& channel = "green_channel") {
  overrides.input = path;
  return simulate(model_of("retina.SimTime(1e6)\n" + more, overrides), std::vector{channel})[0];
}

inline std::string failure_of(const std::filesystem::path& path) {
  try {
    play(path);
  } catch (const InputError& fault) {
    return fault.what();
  }
  return "no failure";
}

}  // namespace retina::testing
