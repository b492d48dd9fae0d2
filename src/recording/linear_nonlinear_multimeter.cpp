#include <fmt/core.h>

#include "analysis/linear_nonlinear.hpp"
#include "core/memory.hpp"
#include "figures/analysis_figures.hpp"
#include "formats/scratch_file.hpp"
#include "recording/requests.hpp"
#include "recording/table.hpp"

namespace retina {
namespace {

Table filter_table() { return {"_filter", {{"lag_ms", "Fx"}, {"weight", "Fy"}}}; }
Table nonlinearity_table() {
  return {"_nonlinearity", {{"filtered_stimulus", "NLx"}, {"response", "NLy"}}};
}

LinearNonlinearSettings settings_of(const Parameters& p, const RecordingContext& context) {
  constexpr double bytes_per_lag = 1024;
  const Clock& clock = context.clock;
  const LinearNonlinearSettings settings{
      .segment = clock.step_at(p.number("segment")),
      .interval = std::max<Step>(clock.step_at(p.number("interval")), 1),
      .start = checked_step(clock.first_step_from(p.number("start")), p, "start", context),
      .stop = std::min(clock.first_step_from(p.number_or("stop", HUGE_VAL)), context.steps),
      .lags = std::max<Step>(clock.step_at(p.number_or("rangePlot", HUGE_VAL)), 1),
      .power_floor = p.number("power_floor")};
  if (settings.segment < 2)
    throw InputError("'segment' must last two steps or more", p.where("segment"));
  if (settings.stop <= settings.start)
    throw InputError("'stop' must be a step or more after 'start'", p.where("stop"));
  if (settings.start + settings.segment > context.steps) {
    throw InputError(
        fmt::format("no 'segment' of {} ms fits between 'start' and the run's end at {:g} ms",
                    p.number("segment"), clock.time(context.steps)),
        p.where("segment"));
  }
  if (p.given("rangePlot") && settings.lags > settings.segment)
    context.diagnostics.warn(p.where("rangePlot"), "the filter is only as long as 'segment'");
  check_memory_need(bytes_per_lag * static_cast<double>(settings.segment));
  return settings;
}

class LinearNonlinearMultimeter final : public Recorder {
 public:
  LinearNonlinearMultimeter(const Observer& observer, const RecordingContext& context)
      : Recorder(observer),
        context_(context),
        cell_(requested_cell(observer.parameters, context.grid_of(observer))),
        settings_(settings_of(observer.parameters, context)),
        // The filter looks a segment back from `start`, and the last window a segment past `stop`.
        schedule_{std::max<Step>(settings_.start - settings_.segment, 0),
                  std::min(settings_.stop + settings_.segment, context.steps)},
        stem_(claim_analysis_files(observer.id, {filter_table(), nonlinearity_table()}, context)),
        stimulus_(stem_.string() + ".stimulus", buffer_factor * context.buffer_bytes),
        response_(stem_.string() + ".response", buffer_factor * context.buffer_bytes) {
    settings_.start -= schedule_.first;
    settings_.stop -= schedule_.first;
  }

  std::vector<Probe> probes() override {
    return {{direct_reading(std::string(input_id)), pixel_at(cell_), schedule_,
             [this](Step /*step*/, auto values) { stimulus_.append(values); }},
            {observer().input, cell_, schedule_,
             [this](Step /*step*/, auto values) { response_.append(values); }}};
  }

  void begin_trial(int /*trial*/) override {}
  void end_trial(bool whole) override {
    if (whole && ++trials_ == 1) length_ = response_.size();
  }

  void finish() override {
    const auto read = [&](int trial, Step first, std::span<double> stimulus,
                          std::span<double> response) {
      stimulus_.read(trial * length_ + first, stimulus);
      response_.read(trial * length_ + first, response);
    };
    result_ = trials_ > 0 ? analyse_linear_nonlinear({trials_, length_, read}, settings_)
                          : LinearNonlinear{.note = "no trial came to its end"};
    stimulus_.clear();
    response_.clear();
    if (!result_.note.empty())
      context_.diagnostics.warn(observer().where, "the LN analysis has no result: " + result_.note);
    std::vector<double> lags(result_.filter.size());
    for (Step lag = 0; lag < std::ssize(lags); ++lag) lags[lag] = context_.clock.time(lag);
    filter_table().write(stem_, {lags, result_.filter}, context_);
    nonlinearity_table().write(stem_, {result_.bin_centres, result_.mean_responses}, context_);
  }

  [[nodiscard]] std::filesystem::path path() const override { return stem_; }
  [[nodiscard]] std::filesystem::path figure_path() const override {
    return stem_.string() + figure_ending;
  }

  [[nodiscard]] std::vector<Measure> measures() const override {
    if (!result_.note.empty()) return {};
    const Series lags{.axis = {"lag_ms", "", 0, context_.clock.dt}};
    Tally filter(lags, context_.grid_of(observer()), cell_);
    filter.add(result_.filter);
    return filter.measures();
  }

  [[nodiscard]] Image draw(Size size) const override {
    return draw_linear_nonlinear({.title = observer().id,

                                  .dt_ms = context_.clock.dt,
                                  .filter = result_.filter,
                                  .bin_centres = result_.bin_centres,
                                  .mean_responses = result_.mean_responses,
                                  .note = result_.note,
                                  .response_label = value_label(observer())},
                                 size);
  }

 private:
  /// The pixel of the stimulus that is as far from its centre as the cell is from the layer's.
  [[nodiscard]] Region pixel_at(const Region& cell) const {
    const Grid& layer = context_.grid_of(observer());
    const Grid& frame = context_.stimulus.grid();
    const Site site = layer.site(cell.x, cell.y);
    if (layer.warp) {
      const Site pixel = layer.warp->pixel_of(site);
      return {static_cast<int>(std::clamp(pixel.x, 0.0, frame.width - 1.0)),
              static_cast<int>(std::clamp(pixel.y, 0.0, frame.height - 1.0))};
    }
    const auto index = [&](double degrees, int size) {
      return std::clamp(size / 2 + static_cast<int>(std::lround(degrees * frame.cells_per_degree)),
                        0, size - 1);
    };
    return {index(site.x, frame.width), index(site.y, frame.height)};
  }

  static constexpr std::size_t buffer_factor = 8;  ///< The record is read several times.

  const RecordingContext& context_;
  Region cell_;
  LinearNonlinearSettings settings_;
  Schedule schedule_;
  std::filesystem::path stem_;
  ScratchFile stimulus_;
  ScratchFile response_;
  int trials_ = 0;
  Step length_ = 0;  ///< Of each trial's record. A stream may end before the schedule does.
  LinearNonlinear result_{.note = "the analysis follows the last trial"};
};

}  // namespace

RecorderType linear_nonlinear_multimeter() {
  const std::vector<Parameter> own{
      {.name = "segment",
       .meaning = "length of a window; several times that of the filter",
       .unit = "ms",
       .range = positive,
       .required = true},
      {.name = "interval",
       .meaning = "from one window to the next",
       .unit = "ms",
       .range = positive,
       .required = true},
      {.name = "start",
       .meaning = "of the first window",
       .unit = "ms",
       .range = not_negative,
       .required = true},
      {.name = "stop",
       .meaning = "windows start before this; left out, the run's end",
       .unit = "ms",
       .range = positive},
      {.name = "rangePlot",
       .meaning = "how much of the filter is kept; left out, all",
       .unit = "ms",
       .range = positive},
      {.name = "power_floor",
       .meaning =
           "frequencies with less than this share of the stimulus's mean power are faded out",
       .range = {0, 1},
       .fallback = "0.05"}};
  return {
      {.name = "Linear-Nonlinear",
       .summary = "The filter and nonlinearity of one cell under noise, pooled over trials (Baccus "
                  "and Meister, Neuron 36, 2002).",
       .equation = "s = (Input - its mean)/255,  r = response - its mean\n"
                   "filter = inverse transform of sum(conj(S) R)/sum(conj(S) S) over the windows\n"
                   "it is scaled so that g = filter * s has the variance of s\n"
                   "nonlinearity = mean response in 40 equal bins of g, less the empty ones",
       .parameters = cell_parameters() + own + multimeter_parameters(false)},
      make_recorder<LinearNonlinearMultimeter>};
}

}  // namespace retina
