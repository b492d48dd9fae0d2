#include <fmt/core.h>

#include <cmath>

#include "figures/png.hpp"
#include "figures/range.hpp"
#include "formats/array_headers.hpp"
#include "recording/requests.hpp"

namespace retina {
namespace {

class MatrixMultimeter final : public Recorder {
 public:
  MatrixMultimeter(const Observer& observer, const RecordingContext& context)
      : Recorder(observer),
        context_(context),
        grid_(context.grid_of(observer)),
        as_bytes_(observer.parameters.text("type") == "uint8"),
        schedule_(steps_from_start_time(observer.parameters, context)),
        stem_(context.folder.claim_stem(
            observer.id, {".npy", figure_ending, "_valid.npy", "_type.npy", "_position.npy"})) {
    schedule_.stride = observer.parameters.whole_steps("interval", context.clock);
    series_ = {FileFormat::npy, time_axis(schedule_, context.clock), {grid_.height, grid_.width}};
  }

  std::vector<Probe> probes() override {
    return {{observer().input, grid_.whole(), schedule_,
             [this](Step step, std::span<const double> values) {
               for (; file_ && !values.empty();
                    values = values.subspan(grid_.cells()), step += schedule_.stride)
                 write(step, values.first(grid_.cells()));
             }}};
  }

  void begin_trial(int trial) override {
    if (context_.measures && !tally_) tally_.emplace(series_, grid_, grid_.whole());
    if (const auto file = context_.path_in_trial(path(), trial)) file_.emplace(*file, header(0));
  }

  void end_trial(bool /*whole*/) override {
    if (file_) context_.folder.commit(*file_, [&](std::int64_t frames) { return header(frames); });
    file_.reset();
  }

  void finish() override {
    if (!latest_.empty()) context_.folder.write(stem_ + figure_ending, encode_png(picture()));
    std::string valid = npy_header(grid_.height, {grid_.width}, "|b1");
    std::string positions = npy_header(grid_.height, {grid_.width, 2});
    for (std::size_t cell = 0; cell < grid_.cells(); ++cell) {
      const Site site = grid_.site(cell);
      valid += static_cast<char>(grid_.has_cell(cell));
      positions += bytes_of(std::array{site.x, site.y});
    }
    context_.folder.write(stem_ + "_valid.npy", valid);
    context_.folder.write(stem_ + "_position.npy", positions);
    if (!grid_.warp) return;
    const std::vector<std::uint8_t>& types = grid_.warp->types;
    context_.folder.write(
        stem_ + "_type.npy",
        npy_header(grid_.height, {grid_.width}, "|u1").append(types.begin(), types.end()));
  }

  [[nodiscard]] std::filesystem::path path() const override { return stem_ + ".npy"; }
  [[nodiscard]] const Series* series() const override { return &series_; }
  [[nodiscard]] std::vector<Measure> measures() const override {
    std::vector<Measure> all = tally_->measures();
    std::erase_if(all, [](const Measure& each) { return each.name.ends_with("_ms"); });
    return all;
  }

 private:
  [[nodiscard]] std::string header(std::int64_t frames) const {
    return npy_header(frames, series_.shape, as_bytes_ ? "|u1" : "<f8");
  }

  void write(Step step, std::span<const double> layer) {
    if (as_bytes_) {
      store<std::uint8_t>(layer, [&](double value) { return nearest_byte(value, step); });
    } else {
      store<double>(layer, std::identity());
    }
    file_->append(latest_);
    if (tally_) tally_->add(layer);
  }

  /// Gaps get 0, whatever a module has put there. If `convert` throws, latest_ stays as it was.
  template <class Stored, class Convert>
  void store(std::span<const double> layer, Convert convert) {
    coming_.resize(layer.size() * sizeof(Stored));
    for (std::size_t cell = 0; cell < layer.size(); ++cell) {
      const Stored value = convert(grid_.has_cell(cell) ? layer[cell] : 0.0);
      std::memcpy(&coming_[cell * sizeof value], &value, sizeof value);
    }
    latest_.swap(coming_);
  }

  [[nodiscard]] std::uint8_t nearest_byte(double value, Step step) const {
    const double raised = value + 0.5;
    if (raised >= 0 && raised < 256) return static_cast<std::uint8_t>(raised);
    throw InputError(
        fmt::format("'{}' is {:g} in step {}, which no byte holds; set 'type' to 'float64'",
                    observer().input.operands[0].source, value, step),
        observer().parameters.where("type"));
  }

  /// One grey pixel for each element.
  [[nodiscard]] Image picture() const {
    const auto value = [&](std::size_t cell) -> double {
      if (as_bytes_) return static_cast<std::uint8_t>(latest_[cell]);
      double number = 0;
      std::memcpy(&number, &latest_[cell * sizeof number], sizeof number);
      return number;
    };
    Range range = as_bytes_ ? Range{0, 255} : Range{};
    for (std::size_t cell = 0; cell < grid_.cells(); ++cell) {
      if (grid_.has_cell(cell)) range.include(value(cell));
    }
    Image image(grid_.width, grid_.height);
    for (std::size_t cell = 0; cell < grid_.cells(); ++cell) {
      const double share = range.flat() ? 0.5 : (value(cell) - range.low) / range.span();
      std::fill_n(&image.rgb[3 * cell], 3, grid_.has_cell(cell) ? std::lround(255 * share) : 0);
    }
    return image;
  }

  const RecordingContext& context_;
  const Grid& grid_;
  bool as_bytes_;
  Schedule schedule_;
  std::string stem_;
  Series series_;
  std::optional<StagedFile> file_;
  std::optional<Tally> tally_;  ///< Of all trials.
  std::string latest_;          ///< As it is stored.
  std::string coming_;
};

}  // namespace

RecorderType matrix_multimeter() {
  return {
      {.name = "matrix",
       .summary =
           "A whole layer as TITLE.npy, shaped (time, y, x), and its last state as TITLE.png. "
           "Other arrays give each cell's position, whether it exists, and in a mosaic its type.",
       .parameters = {{.name = "type",
                       .meaning = "of the array; uint8 rounds, and refuses what does not fit",
                       .kind = Kind::text,
                       .fallback = "float64",
                       .choices = {"float64", "uint8"}},
                      {.name = "interval",
                       .meaning = "between records: a whole number of steps; left out, one",
                       .unit = "ms",
                       .range = positive},
                      multimeter_parameters().front()}},
      make_recorder<MatrixMultimeter>};
}

}  // namespace retina
