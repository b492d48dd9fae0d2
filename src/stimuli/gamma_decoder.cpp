#include "stimuli/gamma_decoder.hpp"

#include <algorithm>
#include <cmath>
#include <span>

namespace retina {
namespace {

double light_of(double value, double white) {
  const double share = value / white;
  return white * (share <= 0.04045 ? share / 12.92 : std::pow((share + 0.055) / 1.055, 2.4));
}

}  // namespace

const Frame& GammaDecoder::decode(const Frame& frame, double white) {
  decoded_ = {};
  if (frame.count == 0) {
    for (int colour = 0; colour < 3; ++colour)
      decoded_.uniform[colour] = light_of(frame.uniform[colour], white);
    return decoded_;
  }
  if (frame != last_) decode_pictures(frame, white);
  last_ = frame;
  decoded_.add(light_, key_, 1);
  return decoded_;
}

// Decoding is not linear, so the terms must be summed first.
void GammaDecoder::decode_pictures(const Frame& frame, double white) {
  const std::span terms(frame.terms.data(), frame.count);
  const bool grey = std::ranges::count(frame.uniform, frame.uniform[0]) == 3 &&
                    std::ranges::all_of(
                        terms, [](const Frame::Term& term) { return term.picture->colours == 1; });
  light_ = Picture(terms[0].picture->width, terms[0].picture->height, grey ? 1 : 3);
  ++key_;
  for (int colour = 0; colour < light_.colours; ++colour) {
    const std::span sum(&light_.at(0, 0, colour), light_.pixels());
    for (const Frame::Term& term : terms) {
      term.picture->with_samples([&](const auto* samples) {
        samples += term.picture->start_of(colour);
        for (std::size_t i = 0; i < sum.size(); ++i) sum[i] += term.weight * samples[i];
      });
    }
    for (double& value : sum) value = light_of(value + frame.uniform[colour], white);
  }
}

}  // namespace retina
