#include "stimuli/stimulus.hpp"

// One line for each stimulus: the function in its file that declares it.
#define RETINA_STIMULUS_TYPES(TYPE) \
  TYPE(sequence)                    \
  TYPE(streaming)                   \
  TYPE(camera)                      \
  TYPE(grating)                     \
  TYPE(fixational_grating)          \
  TYPE(white_noise)                 \
  TYPE(impulse)                     \
  TYPE(checkerboard)                \
  TYPE(sine_grating)                \
  TYPE(spot)                        \
  TYPE(expanding_disc)              \
  TYPE(moving_bar)                  \
  TYPE(chirp)                       \
  TYPE(object_motion)

namespace retina {

#define RETINA_DECLARE(function) StimulusType function();
RETINA_STIMULUS_TYPES(RETINA_DECLARE)

const std::vector<StimulusType>& stimulus_types() {
#define RETINA_CALL(function) function(),
  static const std::vector<StimulusType> types{RETINA_STIMULUS_TYPES(RETINA_CALL)};
  return types;
}

std::unique_ptr<Stimulus> open_stimulus(const StimulusSetup& setup) {
  return type_named(stimulus_types(), setup.model.input.type).make(setup);
}

}  // namespace retina
