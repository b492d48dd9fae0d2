#pragma once

#include <atomic>

namespace retina {

/// Set by a signal, once they are caught.
extern std::atomic<bool> stop_requested;

/// From now on a signal only asks for a clean end. A second Ctrl-C ends the process.
void catch_signals();

}  // namespace retina
