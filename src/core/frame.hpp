#pragma once

#include <array>
#include <vector>

#include "core/clock.hpp"
#include "core/picture.hpp"

namespace retina {

/// The stimulus at one step: a uniform colour plus a few weighted pictures. A moving grating is
/// then two fixed pictures whose weights change, and each picture's colours are converted once.
struct Frame {
  struct Term {
    const Picture* picture = nullptr;  ///< Valid until the stimulus is next asked.
    std::int64_t key = 0;              ///< Equal keys promise equal pictures.
    double weight = 1;
    bool operator==(const Term&) const = default;
  };
  std::array<double, 3> uniform{};  ///< Red, green and blue.
  int count = 0;
  std::array<Term, 4> terms{};

  bool operator==(const Frame&) const = default;
  void add(const Picture& picture, std::int64_t key, double weight) {
    terms.at(count++) = {&picture, key, weight};
  }
};

/// The frames of consecutive steps.
struct Frames {
  Step first_step = 0;
  std::vector<Frame> steps;
  double white = 255;
};

}  // namespace retina
