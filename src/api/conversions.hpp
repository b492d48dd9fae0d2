#pragma once

#include "core/picture.hpp"
#include "retina/retina.hpp"
#include "run/live_run.hpp"

// Between the public types and ours.
namespace retina {

/// Throws InputError.
template <class Sample>
Picture picture_of(FrameView<Sample> frame);

Results::Trace public_trace(LiveRun::Trace trace);
Results::Spikes public_spikes(const LiveRun::SpikeList& list);
Array positions_of(const Grid& grid);
ScriptError public_error(const InputError& fault);

}  // namespace retina
