#pragma once

#include "core/frame.hpp"
#include "eye/gaze_track.hpp"
#include "kernels/operators.hpp"

namespace retina {

/// Gives each cone of `layout`'s mosaic its own colour of the frame, on a scale up to 255: that of
/// one pixel, or the mean over its footprint. A cone that has moved off the frame reads the edge.
Operator make_cone_sampler(const Layout& layout, const Frames& frames, GazeTrack gaze,
                           bool averages);

}  // namespace retina
