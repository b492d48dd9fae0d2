#include "batch/study.hpp"

namespace retina {

void check_repeatable(const Model& model) {
  const Setting* path = model.input.parameters.find("path");
  std::error_code ignored;
  if (model.input.type == "camera" ||
      (path != nullptr && (path->text == "-" || path->text.starts_with("tcp://") ||
                           is_other(model.locate(path->text), ignored))))
    throw InputError(
        "a stream or a camera cannot be played again; save its frames, and give them with --input",
        model.input.where);
}

std::string first_error(const std::exception& fault) {
  if (const auto* input = dynamic_cast<const InputError*>(&fault)) {
    for (const Diagnostic& each : input->diagnostics()) {
      if (each.severity == Severity::error) return each.message;
    }
  }
  return fault.what();
}

}  // namespace retina
