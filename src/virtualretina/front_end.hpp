#pragma once

#include "virtualretina/translation.hpp"

namespace retina::virtualretina {

/// A VirtualRetina file, with the changes from the command line, as a retina script.
struct Conversion {
  Element root;
  SourceText script;
  Overrides remaining;   ///< Those that apply to the script.
  bool is_whole = true;  ///< Whether `root` shows every change to the model.
};

/// Throws InputError.
Conversion convert(SourceText xml, Overrides overrides, Viewing viewing, Diagnostics& diagnostics);

/// The model of a script or of a VirtualRetina file. See read_script().
Model read_either(const SourceText& source, const Overrides& overrides, Diagnostics& diagnostics);

}  // namespace retina::virtualretina
