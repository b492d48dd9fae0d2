#include "run/catalogue.hpp"

#include "modules/module.hpp"
#include "recording/recorder.hpp"
#include "stimuli/stimulus.hpp"

namespace retina {

const Catalogue& catalogue() {
  static const Catalogue all{declarations_of(module_types()), declarations_of(stimulus_types()),
                             declarations_of(multimeter_types()), declarations_of(output_types())};
  return all;
}

}  // namespace retina
