#include <fmt/format.h>

#include "core/text.hpp"
#include "modules/module.hpp"
#include "recording/cell_numbers.hpp"
#include "recording/requests.hpp"
#include "recording/spike_file.hpp"

namespace retina {
namespace {

class SpikeTimesOutput final : public SpikeFile {
 public:
  SpikeTimesOutput(const Observer& observer, const RecordingContext& context)
      : SpikeFile(observer, context, observer.parameters.integer("digits")),
        cells_path_(context.folder.claim_stem("cells", {".csv"}).string() + ".csv") {
    const Connection& sum = observer.input;
    if (sum.weight != 1 || sum.delay.value_or(0) != 0)
      throw InputError("spikes take no weight and no delay", sum.where);
    for (const Operand& operand : sum.operands) {
      if (operand.operation != '+')
        throw InputError("layers of spikes can be joined with + only", operand.where);
      if (!fires(context.model, operand.source)) {
        throw InputError(
            fmt::format(
                "'{}' does not fire; put an IntegrateAndFire or PoissonSpikes module after it",
                operand.source),
            operand.where);
      }
      if (const auto& warp = context.grids.of(operand.source).warp)
        gap_count_ += std::ranges::count(warp->types, 0);
    }
    numbers_ = number_cells(sum, context.grids);
    for (const std::vector<int>& layer : numbers_) cell_count_ += layer.size();
  }

  std::vector<Probe> probes() override {
    std::vector<Probe> probes(numbers_.size());
    for (std::size_t layer = 0; layer < probes.size(); ++layer) {
      probes[layer].reading = direct_reading(observer().input.operands[layer].source);
      probes[layer].receive_spikes = [this, layer](Step end, std::span<const Spike> spikes) {
        if (!is_open()) return;
        for (const Spike& spike : spikes) add(spike.time_ms / 1000, numbers_[layer][spike.cell]);
        if (layer + 1 == numbers_.size()) write(end);
      };
    }
    return probes;
  }

  [[nodiscard]] std::vector<std::string> repeated_modules() const override {
    std::vector<std::string> ids(numbers_.size());
    std::ranges::transform(observer().input.operands, ids.begin(), &Operand::source);
    return ids;
  }

  void begin_trial(int trial) override { open(trial, cell_count_, gap_count_, ""); }

  void finish() override {
    std::string table = "cell,x_deg,y_deg,layer\n";
    for (std::size_t layer = 0; layer < numbers_.size(); ++layer) {
      const std::string& id = observer().input.operands[layer].source;
      const std::string name = csv_text(id);
      const Grid& grid = context().grids.of(id);
      for (std::size_t cell = 0; cell < grid.cells(); ++cell) {
        if (!grid.has_cell(cell)) continue;
        const Site site = grid.site(cell);
        fmt::format_to(std::back_inserter(table), "{},{},{},{}\n", numbers_[layer][cell], site.x,
                       site.y, name);
      }
    }
    context().folder.write(cells_path_, table);
  }

 private:
  std::filesystem::path cells_path_;
  std::vector<std::vector<int>> numbers_;
  std::size_t cell_count_ = 0;
  std::size_t gap_count_ = 0;
};

}  // namespace

RecorderType spike_times_output() {
  return {{.name = "spike_times",
           .summary = "The spikes of modules that fire, as 'cell seconds' lines, and the cells' "
                      "places in cells.csv. Connect ['on', '+', 'off'] for several layers.",
           .equation =
               "cells with 'ids' keep them; the others are numbered on from there, layer by layer",
           .parameters = {file_parameter("results/spikes.spk"),
                          {.name = "digits",
                           .meaning = "significant digits of a time",
                           .kind = Kind::integer,
                           .range = {1, 17},
                           .fallback = "9"}}},
          make_recorder<SpikeTimesOutput>};
}

}  // namespace retina
