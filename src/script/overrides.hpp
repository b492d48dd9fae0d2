#pragma once

#include <optional>
#include <string>
#include <vector>

namespace retina {

/// Changes to a script from outside it.
struct Overrides {
  /// NAME=VALUE, where NAME is a variable, a setting, Input.parameter or id.parameter.
  std::vector<std::string> assignments;

  std::optional<std::string> input;      ///< Frames that replace the stimulus, with exact timing.
  std::vector<std::string> frame_files;  ///< If any, they are those frames, in order.
  std::optional<std::string> crop;       ///< X,Y,W,H
  std::optional<std::string> resize;     ///< WxH, Wx or xH
  std::optional<double> frames_per_second;
  std::optional<double> steps_per_frame;
};

}  // namespace retina
