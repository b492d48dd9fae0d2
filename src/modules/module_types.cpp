#include "model/model.hpp"
#include "modules/module.hpp"

// One line for each module type: the function in its file that declares it.
#define RETINA_MODULE_TYPES(TYPE)       \
  TYPE(linear_filter)                   \
  TYPE(gauss_filter)                    \
  TYPE(single_compartment)              \
  TYPE(static_non_linearity)            \
  TYPE(custom_non_linearity)            \
  TYPE(sigmoid_non_linearity)           \
  TYPE(symmetric_sigmoid_non_linearity) \
  TYPE(short_term_plasticity)           \
  TYPE(high_pass_filter)                \
  TYPE(deriche_filter)                  \
  TYPE(leaky_heat)                      \
  TYPE(saturating_power)                \
  TYPE(ganglion_rectifier)              \
  TYPE(eye)                             \
  TYPE(crop)                            \
  TYPE(cell_array)                      \
  TYPE(space_time_filter)               \
  TYPE(lgn_filter)                      \
  TYPE(pool)                            \
  TYPE(rectifier)                       \
  TYPE(cone_mosaic)                     \
  TYPE(midget_cells)                    \
  TYPE(parasol_cells)                   \
  TYPE(blue_yellow_layer)               \
  TYPE(integrate_and_fire)              \
  TYPE(poisson_spikes)

namespace retina {

#define RETINA_DECLARE(function) ModuleType function();
RETINA_MODULE_TYPES(RETINA_DECLARE)

const std::vector<ModuleType>& module_types() {
#define RETINA_CALL(function) function(),
  static const std::vector<ModuleType> types = [] {
    std::vector<ModuleType> list{RETINA_MODULE_TYPES(RETINA_CALL)};
    for (ModuleType& type : list) type.declaration.parameters.push_back(initial_parameter());
    return list;
  }();
  return types;
}

bool fires(const Model& model, const std::string& id) {
  const Module* module = model.find_module(id);
  return module != nullptr && type_named(module_types(), module->type).declaration.fires;
}

}  // namespace retina
