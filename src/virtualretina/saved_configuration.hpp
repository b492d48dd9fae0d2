#pragma once

#include "run/experiment.hpp"
#include "virtualretina/configuration.hpp"

namespace retina::virtualretina {

/// Writes retina.xml: the model with its defaults, its arrays' fitted sizes and every cell. Run
/// again, that file places the cells as they were.
class SavedConfiguration final : public Spectator {
 public:
  /// `is_whole` is false if modules were changed in ways that the XML does not show.
  SavedConfiguration(Experiment& experiment, const Element& root, bool is_whole);

  void finish(const std::string& stopped_by) override;
  [[nodiscard]] const std::filesystem::path& path() const { return path_; }

 private:
  void write_element(const Element& element, std::size_t depth);
  void write_units(std::size_t depth);
  [[nodiscard]] double value_of(const Element& element, const Setting& attribute) const;

  Experiment& experiment_;
  const Element& root_;
  std::filesystem::path path_;
  std::vector<std::vector<int>> cell_numbers_;
  std::size_t channels_done_ = 0;
  std::string text_;
};

}  // namespace retina::virtualretina
