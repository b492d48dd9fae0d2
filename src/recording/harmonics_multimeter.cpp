#include <fmt/core.h>

#include "analysis/harmonics.hpp"
#include "figures/analysis_figures.hpp"
#include "recording/requests.hpp"
#include "recording/table.hpp"

namespace retina {
namespace {

Table harmonics_table() {
  return {"", {{"frequency_hz", "Hz"}, {"amplitude", "F"}, {"phase_degrees", "Phase"}}};
}

double frequency_of(const Parameters& p, const RecordingContext& context) {
  const double own = context.stimulus.frequency();
  if (own == 0) p.require("frequency", "this stimulus has none of its own, so give one in Hz");
  const double frequency = p.number_or("frequency", own);
  if (own > 0 && std::abs(frequency - own) > 1e-9 * own) {
    context.diagnostics.warn(p.where("frequency"),
                             "the stimulus has another frequency, so F1 is not its first harmonic; "
                             "leave 'frequency' out to follow it");
  }
  return frequency;
}

/// As many whole cycles as follow startTime.
Schedule whole_cycles(const Parameters& p, double frequency, const RecordingContext& context) {
  const Step first = steps_from_start_time(p, context).first;
  const Step available =
      std::min(context.clock.first_step_from(p.number_or("stop", HUGE_VAL)), context.steps) - first;
  const Step steps = whole_cycle_steps(std::max<Step>(available, 0), frequency, context.clock.dt);
  if (steps == 0) {
    throw InputError(fmt::format("one cycle takes {:g} ms, and only {:g} ms follow 'startTime'",
                                 1000 / frequency, context.clock.time(available)),
                     p.where("frequency"));
  }
  return {first, first + steps};
}

class HarmonicsMultimeter final : public Recorder {
 public:
  HarmonicsMultimeter(const Observer& observer, const RecordingContext& context)
      : Recorder(observer),
        context_(context),
        frequency_(frequency_of(observer.parameters, context)),
        fit_(frequency_, context.clock.dt),
        whole_cycles_fit_(fit_),
        whole_trials_fit_(fit_),
        cell_(requested_cell(observer.parameters, context.grid_of(observer))),
        schedule_(whole_cycles(observer.parameters, frequency_, context)),
        stem_(claim_analysis_files(observer.id, {harmonics_table()}, context)) {}

  std::vector<Probe> probes() override {
    return {{observer().input, cell_, schedule_,
             [this](Step step, auto values) { receive(step, values); }}};
  }

  void begin_trial(int /*trial*/) override {}

  void end_trial(bool whole) override {
    has_whole_trial_ |= whole;
    if (whole) whole_trials_fit_ = whole_cycles_fit_;
    fit_ = whole_trials_fit_;
  }

  void finish() override {
    const Harmonics result = fit_.result();
    std::vector<std::vector<double>> columns(3);
    if (result.note.empty()) {
      columns = {{0, frequency_, 2 * frequency_},
                 {result.amplitudes.begin(), result.amplitudes.end()},
                 {result.phases.begin(), result.phases.end()}};
    } else {
      context_.diagnostics.warn(observer().where,
                                "the harmonics have no result: " +
                                    (has_whole_trial_ ? result.note : "no trial came to its end"));
    }
    harmonics_table().write(stem_, columns, context_);
  }

  [[nodiscard]] std::filesystem::path path() const override { return stem_; }
  [[nodiscard]] std::filesystem::path figure_path() const override {
    return stem_.string() + figure_ending;
  }

  [[nodiscard]] std::vector<Measure> measures() const override {
    const Harmonics result = fit_.result();
    if (!result.note.empty()) return {};
    return {{"F0", result.amplitudes[0]},
            {"F1", result.amplitudes[1]},
            {"F2", result.amplitudes[2]},
            {"phase1_degrees", result.phases[1]},
            {"phase2_degrees", result.phases[2]}};
  }

  [[nodiscard]] Image draw(Size size) const override {
    const Harmonics result = fit_.result();
    return draw_harmonics({.title = observer().id,
                           .frequency_hz = frequency_,
                           .amplitudes = result.amplitudes,
                           .phases = result.phases,
                           .cycle_phases = result.cycle_phases,
                           .cycle_means = result.cycle_means,
                           .note = result.note,
                           .response_label = value_label(observer())},
                          size);
  }

 private:
  /// A stream may end within a cycle, so the fit is set aside at the end of each.
  void receive(Step step, std::span<const double> values) {
    const Step end = step + std::ssize(values);
    const Step cycles_end =
        end == schedule_.end ? end
                             : schedule_.first + whole_cycle_steps(end - schedule_.first,
                                                                   frequency_, context_.clock.dt);
    if (cycles_end < step) return fit_.add(step, values);
    fit_.add(step, values.first(cycles_end - step));
    whole_cycles_fit_ = fit_;
    fit_.add(cycles_end, values.subspan(cycles_end - step));
  }

  const RecordingContext& context_;
  double frequency_;
  HarmonicFit fit_;
  HarmonicFit whole_cycles_fit_;
  HarmonicFit whole_trials_fit_;
  bool has_whole_trial_ = false;
  Region cell_;
  Schedule schedule_;
  std::filesystem::path stem_;
};

}  // namespace

RecorderType harmonics_multimeter() {
  const std::vector<Parameter> own{
      {.name = "frequency",
       .meaning = "of F1; left out, that of a grating or a flickering spot",
       .unit = "Hz",
       .range = positive},
      {.name = "stop", .meaning = "later steps are left out", .unit = "ms", .range = positive}};
  return {{.name = "harmonics",
           .summary = "F0, F1 and F2 of one cell, over the whole cycles that follow startTime, "
                      "pooled over trials.",
           .equation = "response = F0 + F1 cos(2 pi f t + phase1) + F2 cos(4 pi f t + phase2),  by "
                       "least squares",
           .parameters = cell_parameters() + own + multimeter_parameters()},
          make_recorder<HarmonicsMultimeter>};
}

}  // namespace retina
