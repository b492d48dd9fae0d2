#include <fmt/core.h>

#include <numbers>

#include "analysis/receptive_field.hpp"
#include "analysis/triggered_average.hpp"
#include "core/limits.hpp"
#include "figures/field_figure.hpp"
#include "figures/ticks.hpp"
#include "formats/array_headers.hpp"
#include "modules/module.hpp"
#include "recording/requests.hpp"
#include "recording/table.hpp"

namespace retina {
namespace {

Table course_table() { return {"_time", {{"lag_ms", "Tx"}, {"value", "Ty"}}}; }
Table fit_table() {
  return {"_fit",
          {{"x_deg", "X"},
           {"y_deg", "Y"},
           {"major_sigma_deg", "Major"},
           {"minor_sigma_deg", "Minor"},
           {"angle_degrees", "Angle"},
           {"variance_explained", "R2"}}};
}

/// The steps whose response counts.
Schedule averaged_steps(const Parameters& p, Step spacing, const Grid& frame,
                        const RecordingContext& context) {
  const double length = p.number("taps") * static_cast<double>(spacing);
  if (length >= static_cast<double>(context.steps)) {
    throw InputError(fmt::format("the taps span {:g} ms, and the run must be longer than that",
                                 length * context.clock.dt),
                     p.where("taps"));
  }
  check_memory_need(3 * sizeof(double) * p.number("taps") * static_cast<double>(frame.cells()));
  return {std::max(steps_from_start_time(p, context).first, static_cast<Step>(length)),
          context.steps};
}

bool is_per_spike(const Observer& observer, const Model& model) {
  if (observer.parameters.given("per_spike")) return observer.parameters.flag("per_spike");
  return fires(model, observer.input.operands[0].source);
}

class StaMultimeter final : public Recorder {
 public:
  StaMultimeter(const Observer& observer, const RecordingContext& context)
      : Recorder(observer),
        context_(context),
        frame_(context.stimulus.grid()),
        cell_(requested_cell(observer.parameters, context.grid_of(observer))),
        taps_(observer.parameters.integer("taps")),
        spacing_(observer.parameters.whole_steps("tap_spacing", context.clock)),
        schedule_(averaged_steps(observer.parameters, spacing_, frame_, context)),
        is_per_spike_(is_per_spike(observer, context.model)),
        stem_(claim_analysis_files(observer.id, {course_table(), fit_table()}, context, {".npy"})),
        average_(frame_.cells(), taps_, spacing_) {}

  std::vector<Probe> probes() override {
    const Step held = context_.stimulus.hold_steps();
    return {{direct_reading(std::string(input_id)),
             frame_.whole(),
             {.first = (schedule_.first - (taps_ - 1) * spacing_) / held * held, .stride = held},
             [this, held](Step step, auto frames) { average_.add_stimulus(step, held, frames); }},
            {observer().input, cell_, schedule_,
             [this](Step step, auto values) { average_.add_response(step, values); }}};
  }

  void begin_trial(int /*trial*/) override {}
  void end_trial(bool /*whole*/) override { average_.end_trial(); }

  void finish() override {
    const std::vector<double> field = this->field();
    const SeparatedField parts = separate(field, frame_.cells());
    std::vector<std::vector<double>> columns(fit_table().columns.size());
    if (const auto fit = fit_gaussian(parts.map, frame_.width)) {
      const double scale = 1 / frame_.cells_per_degree;
      columns = {{(fit->x - frame_.centre_x()) * scale},
                 {(fit->y - frame_.centre_y()) * scale},
                 {fit->major_sigma * scale},
                 {fit->minor_sigma * scale},
                 {fit->angle * 180 / std::numbers::pi},
                 {fit->explained}};
      for (std::size_t i = 0; i < columns.size(); ++i)
        measures_.push_back({fit_table().columns[i].name, columns[i][0]});
      const auto rounded = [&](int column) {
        return format_number(std::round(columns[column][0] / scale * 100) * scale / 100 + 0.0, 3);
      };
      caption_ = fmt::format("Centre ({}°, {}°), σ {}° × {}°; the fit explains {:.0f}%", rounded(0),
                             rounded(1), rounded(2), rounded(3), 100 * fit->explained);
    }
    if (!note().empty())
      context_.diagnostics.warn(observer().where, "the average is all zeros: " + note());
    std::vector<double> lags(taps_);
    for (int tap = 0; tap < taps_; ++tap) lags[tap] = context_.clock.time(tap * spacing_);
    context_.folder.write(path(),
                          npy_header(taps_, {frame_.height, frame_.width}).append(bytes_of(field)));
    course_table().write(stem_, {lags, parts.course}, context_);
    fit_table().write(stem_, columns, context_);
  }

  [[nodiscard]] std::filesystem::path path() const override { return stem_.string() + ".npy"; }
  [[nodiscard]] std::filesystem::path figure_path() const override {
    return stem_.string() + figure_ending;
  }

  [[nodiscard]] std::vector<Measure> measures() const override { return measures_; }

  [[nodiscard]] Image draw(Size size) const override {
    const std::vector<double> field = this->field();
    const std::string count =
        is_per_spike_ ? fmt::format("{:.0f} spikes", average_.response_sum())
                      : fmt::format("{:.6g} s", average_.steps() * context_.clock.dt / 1000);
    return draw_field({observer().id + ", " + count, frame_.width, frame_.height,
                       context_.clock.time(spacing_), field, separate(field, frame_.cells()).course,
                       is_per_spike_ ? "Mean stimulus" : "Response × stimulus", caption_, note()},
                      size.width);
  }

 private:
  [[nodiscard]] std::string note() const {
    if (average_.steps() == 0) return "no step has been averaged";
    return is_per_spike_ && average_.response_sum() == 0 ? "there was no spike" : "";
  }

  [[nodiscard]] std::vector<double> field() const {
    std::vector<double> sums = average_.sums(!context_.stimulus.is_contrast());
    const double count = is_per_spike_ ? average_.response_sum() : average_.steps();
    for (double& sum : sums) sum = count == 0 ? 0 : sum / count;
    return sums;
  }

  const RecordingContext& context_;
  const Grid& frame_;
  Region cell_;
  int taps_;
  Step spacing_;
  Schedule schedule_;
  bool is_per_spike_;
  std::filesystem::path stem_;
  TriggeredAverage average_;
  std::string caption_;
  std::vector<Measure> measures_;
};

}  // namespace

RecorderType sta_multimeter() {
  const std::vector<Parameter> own{
      {.name = "taps",
       .meaning = "frames of the average, from lag 0",
       .kind = Kind::integer,
       .range = {1, limits::delay_steps},
       .required = true},
      {.name = "tap_spacing",
       .meaning = "a whole number of steps; left out, one",
       .unit = "ms",
       .range = positive},
      {.name = "per_spike",
       .meaning = "divides by the sum of r; left out, True for a module that fires",
       .kind = Kind::flag}};
  return {
      {.name = "sta",
       .summary =
           "One cell's response- or spike-triggered average of the stimulus, over space and time.",
       .equation = "STA[k, y, x] = sum of r(t) S(y, x, t - k tap_spacing), over the number of "
                   "steps or the sum of r\n"
                   "t runs from taps tap_spacing, or startTime if that is later\n"
                   "S is 'Input', less each pixel's mean unless it is contrast around zero",
       .parameters = cell_parameters() + own + multimeter_parameters()},
      make_recorder<StaMultimeter>};
}

}  // namespace retina
