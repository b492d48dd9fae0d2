#include "display/report.hpp"

#include <algorithm>

#include "display/index_page.hpp"
#include "figures/png.hpp"

namespace retina {
namespace {

constexpr int sheet_pixels = 220;
constexpr Step sheet_moments = 4;

}  // namespace

Report::Report(Experiment& experiment)
    : experiment_(experiment),
      layers_(experiment, std::nullopt, sheet_pixels,
              [this] {
                if (experiment_.progress().trial > 0) return;
                layers_.save_step(moments_);
                ++moment_count_;
              }),
      moments_(experiment.folder().path() / "layers.moments", std::size_t{1} << 20) {}

/// The middle of each quarter of the run, or of a stream's first second.
std::vector<Probe> Report::probes() {
  const Step steps =
      experiment_.is_open_ended() ? experiment_.model().clock().step_at(1000) : experiment_.steps();
  const Step stride = std::max<Step>(steps / sheet_moments, 1);
  return layers_.probes({stride / 2, sheet_moments * stride, stride});
}

/// A row for each layer, and a column for each moment.
Image Report::contact_sheet() {
  std::vector<Image> panels(layers_.size() * moment_count_);
  for (int moment = 0; moment < moment_count_; ++moment) {
    layers_.load_step(moments_, moment);
    for (std::size_t layer = 0; layer < layers_.size(); ++layer)
      panels[layer * moment_count_ + moment] = layers_.draw(layer);
  }
  moments_.clear();
  return tile(panels, moment_count_);
}

void Report::finish(const std::string& stopped_by) {
  ResultsFolder& folder = experiment_.folder();
  std::vector<PageFigure> figures;
  const auto save = [&](const std::string& title, const std::filesystem::path& path,
                        const Image& image) {
    folder.write(path, encode_png(image));
    figures.push_back({title, folder.relative(path), image.width > Size().width});
  };
  if (moment_count_ > 0)
    save("Shown layers", folder.claim_stem("layers", {figure_ending}).string() + figure_ending,
         contact_sheet());
  for (const auto& recorder : experiment_.recorders()) {
    if (!recorder->figure_path().empty())
      save(recorder->observer().id, recorder->figure_path(), recorder->draw({}));
  }
  folder.write(folder.path() / "index.html", index_page(experiment_, figures, stopped_by));
}

}  // namespace retina
