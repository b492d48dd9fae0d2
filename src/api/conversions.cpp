#include "api/conversions.hpp"

#include <fmt/core.h>

namespace retina {

template <class Sample>
Picture picture_of(FrameView<Sample> frame) {
  if (frame.channels != 1 && frame.channels != 3 && frame.channels != 4)
    throw InputError(fmt::format("a frame has 1, 3 or 4 channels, not {}", frame.channels));
  if (frame.samples == nullptr) throw InputError("this frame has no samples");
  check_frame_size(frame.width, frame.height, "this frame");
  Picture picture =
      Picture::unpainted<Sample>(frame.width, frame.height, std::min(frame.channels, 3));
  const std::size_t pixels = picture.pixels();
  for (int colour = 0; colour < picture.colours; ++colour) {
    Sample* const plane = picture.samples<Sample>() + picture.start_of(colour);
    for (std::size_t i = 0; i < pixels; ++i) {
      plane[i] = frame.samples[i * frame.channels + colour];
      if (!std::isfinite(plane[i])) {
        throw InputError(fmt::format("this frame holds {} at x = {}, y = {}", plane[i],
                                     i % frame.width, i / frame.width));
      }
    }
  }
  return picture;
}

template Picture picture_of(FrameView<std::uint8_t>);
template Picture picture_of(FrameView<double>);

Results::Trace public_trace(LiveRun::Trace trace) {
  const Series& series = trace.series;
  std::vector<double> axis(trace.values.size() / series.row_size());
  for (Step row = 0; row < std::ssize(axis); ++row)
    axis[row] = series.axis.at(trace.first_row + row);
  std::vector<std::size_t> shape{axis.size()};
  shape.insert(shape.end(), series.shape.begin(), series.shape.end());
  return {{shape, std::move(trace.values)},
          trace.unit,
          series.axis.name,
          std::move(axis),
          series.axis.step};
}

Results::Spikes public_spikes(const LiveRun::SpikeList& list) {
  Results::Spikes spikes{.cell_count = list.cell_count, .modules = list.modules};
  for (const auto& [time, cell] : list.spikes) {
    spikes.times_ms.push_back(time);
    spikes.cells.push_back(cell);
  }
  return spikes;
}

Array positions_of(const Grid& grid) {
  Array positions{{static_cast<std::size_t>(grid.height), static_cast<std::size_t>(grid.width), 2}};
  for (std::size_t cell = 0; cell < grid.cells(); ++cell) {
    const Site site = grid.has_cell(cell) ? grid.site(cell) : Site{NAN, NAN};
    positions.values.insert(positions.values.end(), {site.x, site.y});
  }
  return positions;
}

ScriptError public_error(const InputError& fault) {
  const auto first = std::ranges::find(fault.diagnostics(), Severity::error, &Diagnostic::severity);
  if (first->where.line > 0)
    return ScriptError(fault.what(), first->where.source->name, first->where.line);
  const bool is_plain = fault.diagnostics().size() == 1 && !first->where.source;
  return ScriptError(is_plain ? first->message : fault.what());
}

}  // namespace retina
