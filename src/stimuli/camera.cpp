#include "stimuli/camera.hpp"

#include <fmt/core.h>

#include "core/limits.hpp"

namespace retina {
namespace {

void check(const Parameters& p, Diagnostics& /*diagnostics*/) {
  const std::vector<double>& size = p.numbers("size");
  if (size.size() != 2 || size[0] != std::trunc(size[0]) || size[1] != std::trunc(size[1]))
    throw InputError("'size' must be two whole numbers, [width, height]", p.where("size"));
  check_frame_size(size[0], size[1], "the frame");
}

Grid grid_of(const StimulusSetup& setup) {
  const std::vector<double>& size = setup.parameters().numbers("size");
  return setup.grid(static_cast<int>(size[0]), static_cast<int>(size[1]));
}

}  // namespace

HandedFrames::HandedFrames(const StimulusSetup& setup)
    : Stimulus(grid_of(setup)), white_(setup.parameters().number("white")) {}

void HandedFrames::hand_in(Picture picture) {
  if (picture.width != grid().width || picture.height != grid().height) {
    throw InputError(
        fmt::format("this frame is {} wide and {} high, but the camera's size is [{}, {}]",
                    picture.width, picture.height, grid().width, grid().height));
  }
  picture_ = std::move(picture);
  ++key_;
}

Frame HandedFrames::frame(int /*trial*/, Step /*step*/) {
  Frame frame;
  if (has_frame()) frame.add(picture_, key_, 1);
  return frame;
}

StimulusType camera() {
  return {{.name = "camera",
           .summary = "Frames that a Python or C++ program hands in, step by step.",
           .parameters = {{.name = "size",
                           .meaning = "[width, height]",
                           .unit = "pixels",
                           .kind = Kind::numbers,
                           .range = {1, limits::frame_side},
                           .required = true},
                          {.name = "white",
                           .meaning = "the value of full brightness, for sRGB and a ConeMosaic",
                           .range = positive,
                           .fallback = "255"}},
           .check = check},
          make_stimulus<HandedFrames>};
}

}  // namespace retina
