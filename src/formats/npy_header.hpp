#pragma once

#include <vector>

#include "formats/binary_input.hpp"
#include "formats/samples.hpp"

namespace retina {

struct NpyHeader {
  std::vector<std::int64_t> shape;
  SampleType type;
  std::int64_t offset = 0;
  bool first_index_fastest = false;
};

/// Throws InputError unless the file holds all of an array of real or whole numbers, and is not
/// empty.
NpyHeader read_npy_header(const BinaryInput& file);

}  // namespace retina
