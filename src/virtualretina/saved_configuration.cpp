#include "virtualretina/saved_configuration.hpp"

#include <fmt/format.h>

#include "modules/fitting.hpp"
#include "recording/cell_numbers.hpp"

namespace retina::virtualretina {
namespace {

/// Null if no layer fires.
const Connection* firing_layers(const Model& model) {
  const auto output = std::ranges::find(model.outputs, "spike_times", &Observer::type);
  return output == model.outputs.end() ? nullptr : &output->input;
}

}  // namespace

SavedConfiguration::SavedConfiguration(Experiment& experiment, const Element& root, bool is_whole)
    : experiment_(experiment),
      root_(root),
      path_(experiment.folder().claim_stem("retina", {".xml"}).string() + ".xml"),
      text_("<?xml version=\"1.0\"?>\n") {
  if (!is_whole)
    text_ += "<!-- The run also had changes that this file does not show; see run.json. -->\n";
  if (const Connection* layers = firing_layers(experiment.model()))
    cell_numbers_ = number_cells(*layers, experiment.grids());
}

void SavedConfiguration::finish(const std::string& /*stopped_by*/) {
  write_element(root_, 0);
  experiment_.folder().write(path_, text_);
}

double SavedConfiguration::value_of(const Element& element, const Setting& attribute) const {
  const double value = attribute.numbers[0];
  if (!element.name.ends_with("-array") || !attribute.name.ends_with("__deg")) return value;
  const Grid& view = experiment_.grids().of("view");
  const Region usable = usable_part(view, experiment_.model().find_module("view")->parameters);
  const int along_axis = attribute.name == "size-x__deg" ? usable.width : usable.height;
  return fitted_size(
      value, element.name == "square-array" ? along_axis : std::min(usable.width, usable.height),
      view.cells_per_degree);
}

void SavedConfiguration::write_element(const Element& element, std::size_t depth) {
  const std::string indent(2 * depth, ' ');
  text_ += indent + '<' + element.name;
  for (const Setting& attribute : element.attributes.all())
    text_ += fmt::format(" {}=\"{}\"", attribute.name, value_of(element, attribute));
  text_ += element.children.empty() ? "/>\n" : ">\n";
  for (const Element& child : element.children) {
    if (child.name != "all-units") write_element(child, depth + 1);
  }
  if (element.name.starts_with("spiking-channel")) write_units(depth + 1);
  if (!element.children.empty()) text_ += fmt::format("{}</{}>\n", indent, element.name);
}

void SavedConfiguration::write_units(std::size_t depth) {
  const std::string indent(2 * depth, ' ');
  const std::size_t channel = channels_done_++;
  const Grid& cells =
      experiment_.grids().of(firing_layers(experiment_.model())->operands[channel].source);
  text_ += indent + "<all-units>\n";
  for (std::size_t cell = 0; cell < cells.cells(); ++cell) {
    fmt::format_to(std::back_inserter(text_),
                   "{}  <unit x-offset__deg=\"{}\" y-offset__deg=\"{}\" mvaspike-id=\"{}\"/>\n",
                   indent, cells.site(cell).x, cells.site(cell).y, cell_numbers_[channel][cell]);
  }
  text_ += indent + "</all-units>\n";
}

}  // namespace retina::virtualretina
