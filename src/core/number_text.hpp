#pragma once

namespace retina {

/// Writes `value` as printf's "%.*g" would, but faster, and returns the end. It needs 32 bytes.
char* write_rounded(char* text, double value, int digits);

}  // namespace retina
