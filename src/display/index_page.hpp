#pragma once

#include <string>
#include <vector>

#include "run/experiment.hpp"

namespace retina {

struct PageFigure {
  std::string title;
  std::string file;  ///< From the results folder.
  bool is_wide = false;
};

/// The HTML of a run's figures, parameters and files. It loads nothing from outside the folder.
std::string index_page(const Experiment& experiment, const std::vector<PageFigure>& figures,
                       const std::string& stopped_by);

}  // namespace retina
