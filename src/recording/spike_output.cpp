#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/limits.hpp"
#include "core/random.hpp"
#include "figures/spike_raster.hpp"
#include "recording/requests.hpp"

namespace retina {
namespace {

/// Times are in seconds here, and rates in hertz.
class SpikeOutput final : public Recorder {
 public:
  SpikeOutput(const Observer& observer, const RecordingContext& context)
      : Recorder(observer),
        context_(context),
        random_(context.seed, observer.id),
        schedule_(output_steps(parameters(), context)),
        first_pixel_(parameters().integer("First_inp_ind")),
        pixel_stride_(parameters().integer("Inp_ind_inc")),
        threshold_(parameters().number("Input_threshold")),
        gain_(parameters().number("Freq_per_inp")),
        least_rate_(1000 / parameters().number_or("Longest_sustained_period", HUGE_VAL)),
        shape_(parameters().number_or("Spike_dist_shape", 0)),
        refractory_(parameters().number("Min_period") / 1000),
        refractory_deviation_(parameters().number("Min_period_std_dev") / 1000),
        path_(claim_output_file(parameters(), context)) {
    const std::size_t pixels = context.grid.cells();
    if (first_pixel_ >= pixels) {
      throw InputError(fmt::format("'First_inp_ind' is {}, but the frame's last pixel is {}",
                                   first_pixel_, pixels - 1),
                       parameters().where("First_inp_ind"));
    }
    const std::size_t available = (pixels - 1 - first_pixel_) / pixel_stride_ + 1;
    cell_count_ = std::min(available, static_cast<std::size_t>(parameters().number_or(
                                          "Total_inputs", static_cast<double>(available))));
    figure_path_ =
        context.folder.claim_stem(path_.stem(), {figure_ending}).string() + figure_ending;
  }

  std::vector<Probe> probes() override {
    return {{observer().input, context_.grid.whole(), schedule_,
             [this](Step step, std::span<const double> values) {
               for (const std::size_t size = context_.grid.cells(); file_ && !values.empty();
                    values = values.subspan(size))
                 fire(step++, values);
             }}};
  }

  void begin_trial(int trial) override {
    const auto path = context_.path_in_trial(path_, trial);
    if (!path) return;
    file_.emplace(*path, "% spikes in the order of time\n% cell, from 0; time in seconds\n");
    trial_ = trial;
    steps_done_ = 0;
    if (context_.draws) raster_.emplace(cell_count_);
    const double delay = parameters().number("First_spk_delay");
    const double scatter = parameters().number("Random_init");
    cells_.resize(cell_count_);
    for (std::size_t c = 0; c < cell_count_; ++c) {
      RandomDraws random = random_.at(trial, c, 0);
      const double interval = draw_interval(random);
      cells_[c] = {delay * interval * (1 - scatter * random.uniform()), 0};
    }
  }

  void end_trial(bool /*whole*/) override {
    if (file_) context_.folder.commit(*file_);
    file_.reset();
  }

  [[nodiscard]] std::filesystem::path path() const override { return path_; }
  [[nodiscard]] std::filesystem::path figure_path() const override {
    return raster_ ? figure_path_ : "";
  }

  [[nodiscard]] Image draw(Size size) const override {
    const std::string title = context_.trials > 1
                                  ? fmt::format("{}, trial {}", observer().id, trial_ + 1)
                                  : observer().id;
    return raster_->draw(title, context_.clock.time(std::max<Step>(steps_done_, 1)), size);
  }

 private:
  struct Cell {
    double owed;      ///< The integral of the rate that is left until the next spike.
    double ready_at;  ///< The end of the refractory period.
  };

  [[nodiscard]] const Parameters& parameters() const { return observer().parameters; }
  double draw_interval(RandomDraws& random) const { return shape_ > 0 ? random.gamma(shape_) : 1; }

  double draw_refractory(RandomDraws& random) const {
    return refractory_deviation_ > 0
               ? std::max(refractory_ + refractory_deviation_ * random.normal(), 0.0)
               : refractory_;
  }

  void fire(Step step, std::span<const double> layer) {
    const double start = context_.clock.time(step) / 1000;
    const double end = context_.clock.time(step + 1) / 1000;
    const double dt = context_.clock.dt / 1000;
    spikes_.clear();
    for (std::size_t c = 0; c < cell_count_; ++c) {
      const double x = layer[first_pixel_ + c * pixel_stride_];
      const double rate = (x - threshold_) * gain_ + least_rate_;
      if (x < threshold_ || rate <= 0) continue;
      Cell& cell = cells_[c];
      RandomDraws random = random_.at(trial_, c, step + 1);
      for (int count = 1;; ++count) {
        const double time = std::max({start + cell.owed / rate, cell.ready_at, start});
        if (time >= end) break;
        if (count > limits::spikes_per_cell_and_step) {
          throw InputError(
              fmt::format("cell {} is driven at {:g} Hz in step {}; the limit is {} spikes a step",
                          c, rate, step, limits::spikes_per_cell_and_step),
              observer().where);
        }
        spikes_.emplace_back(time, c);
        cell.owed += draw_interval(random);
        cell.ready_at = time + draw_refractory(random);
      }
      cell.owed -= rate * dt;
    }
    std::ranges::sort(spikes_);
    lines_.clear();
    for (const auto& [time, cell] : spikes_) {
      fmt::format_to(std::back_inserter(lines_), "{} {:.9g}\n", cell, time);
      if (raster_) raster_->add(cell, 1000 * time);
    }
    steps_done_ = step + 1;
    file_->append(lines_);
  }

  const RecordingContext& context_;
  RandomStream random_;
  Schedule schedule_;
  std::size_t first_pixel_;
  std::size_t pixel_stride_;
  std::size_t cell_count_;
  double threshold_;
  double gain_;
  double least_rate_;
  double shape_;
  double refractory_;
  double refractory_deviation_;
  std::filesystem::path path_;
  std::filesystem::path figure_path_;
  int trial_ = 0;
  Step steps_done_ = 0;
  std::vector<Cell> cells_;
  std::vector<std::pair<double, std::size_t>> spikes_;
  std::string lines_;
  std::optional<StagedFile> file_;
  std::optional<SpikeRaster> raster_;
};

}  // namespace

RecorderType spike_output() {
  const std::vector<Parameter> own{
      {.name = "Freq_per_inp", .meaning = "gain", .unit = "Hz", .fallback = "1"},
      {.name = "Input_threshold", .meaning = "lower inputs give no spikes", .fallback = "0"},
      {.name = "Longest_sustained_period",
       .meaning = "interval at the threshold; left out, infinite",
       .unit = "ms",
       .range = positive},
      {.name = "Min_period",
       .meaning = "refractory period",
       .unit = "ms",
       .range = not_negative,
       .fallback = "0"},
      {.name = "Min_period_std_dev",
       .meaning = "its standard deviation from spike to spike",
       .unit = "ms",
       .range = not_negative,
       .fallback = "0"},
      {.name = "Spike_dist_shape",
       .meaning =
           "shape of gamma-distributed intervals, 1 for Poisson spikes; left out, they are regular",
       .range = positive},
      {.name = "First_spk_delay",
       .meaning = "time to the first spike",
       .unit = "intervals",
       .range = not_negative,
       .fallback = "1"},
      {.name = "Random_init",
       .meaning = "the largest share of that which is taken off at random",
       .range = {0, 1},
       .fallback = "0"},
      {.name = "First_inp_ind",
       .meaning = "the pixel of cell 0, counting x fastest",
       .kind = Kind::integer,
       .range = not_negative,
       .fallback = "0"},
      {.name = "Inp_ind_inc",
       .meaning = "pixels from one cell to the next",
       .kind = Kind::integer,
       .range = at_least_one,
       .fallback = "1"},
      {.name = "Total_inputs",
       .meaning = "the most cells; left out, as many as fit",
       .kind = Kind::integer,
       .range = at_least_one}};
  return {
      {.name = "spikes",
       .summary = "Spike times, off the step grid, from a rate. The file has a 'cell seconds' line "
                  "for each.",
       .equation = "rate = (x - Input_threshold) Freq_per_inp + 1000/Longest_sustained_period\n"
                   "a cell fires each time the rate's integral has grown by 1, or by a gamma "
                   "variate of mean 1",
       .parameters = output_parameters("results/spikes.spk") + own},
      make_recorder<SpikeOutput>};
}

}  // namespace retina
