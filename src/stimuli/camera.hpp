#pragma once

#include "stimuli/stimulus.hpp"

namespace retina {

/// Frames that the calling program hands in. Each is held until the next; before the first it is
/// dark.
class HandedFrames final : public Stimulus {
 public:
  explicit HandedFrames(const StimulusSetup& setup);

  /// Throws InputError if it is not of the camera's size.
  void hand_in(Picture picture);
  void clear() { picture_ = {}; }
  [[nodiscard]] bool has_frame() const { return picture_.width > 0; }

  [[nodiscard]] double white() const override { return white_; }
  [[nodiscard]] const Picture* stored_picture() const override {
    return has_frame() ? &picture_ : nullptr;
  }
  Frame frame(int trial, Step step) override;

 private:
  double white_;
  Picture picture_;
  std::int64_t key_ = 0;
};

}  // namespace retina
