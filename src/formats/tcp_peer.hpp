#pragma once

#include <string>

#include "formats/descriptor.hpp"

namespace retina {

/// Listens on tcp://ADDRESS:PORT until one peer connects. The address 'passive' is loopback. Throws
/// InputError.
Descriptor accept_one_peer(const std::string& url);

}  // namespace retina
