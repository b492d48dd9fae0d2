#pragma once

#include "core/polyline.hpp"
#include "eye/camera.hpp"
#include "eye/movements.hpp"
#include "model/model.hpp"

namespace retina {

/// Where a cone mosaic looks: at a set point or along a file, with eye movements added.
class GazeTrack {
 public:
  static std::vector<Parameter> parameters();
  static void check(const Parameters& p, Diagnostics& diagnostics);

  /// The set point, or the camera's axis. Throws InputError if the camera does not see it.
  static Site resting(const Parameters& p, const Camera& camera);

  /// Throws InputError if the file is at fault.
  GazeTrack(const Model& model, const Parameters& p, const Camera& camera, std::uint64_t seed);

  /// Warns if the file misses the run's time, or the frame.
  void remark_on_file(const Model& model, const Location& where, Diagnostics& diagnostics) const;

  /// In degrees from the camera's axis.
  Site at(int trial, Step step);

 private:
  Camera camera_;
  Clock clock_;
  bool in_pixels_;
  Site resting_;
  Polyline x_;  ///< By time; empty without a file.
  Polyline y_;
  EyeMovements movements_;
};

}  // namespace retina
