#pragma once

// Include this before any Highway header. Kernels are compiled for AVX-512, AVX2, NEON and plain
// C++ only: further targets would lengthen the build for little gain.
#define HWY_DISABLED_TARGETS (~(HWY_AVX3 | HWY_AVX2 | HWY_NEON | HWY_EMU128 | HWY_SCALAR))
#ifdef __clang_analyzer__
#define HWY_COMPILE_ONLY_STATIC
#endif

// Library code must be seen before Highway switches the instruction set.
#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <limits>
#include <new>
#include <numbers>
#include <optional>
#include <type_traits>
#include <utility>
#include <vector>

#include "kernels/operators.hpp"
