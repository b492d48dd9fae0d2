#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "core/limits.hpp"
#include "core/random.hpp"
#include "recording/requests.hpp"
#include "recording/spike_file.hpp"

namespace retina {
namespace {

/// Times are in seconds here, and rates in hertz.
class SpikeOutput final : public SpikeFile {
 public:
  SpikeOutput(const Observer& observer, const RecordingContext& context)
      : SpikeFile(observer, context, 9),
        grid_(context.grid_of(observer)),
        random_(context.seed, observer.id),
        schedule_(output_steps(parameters(), context)),
        first_pixel_(parameters().integer("First_inp_ind")),
        pixel_stride_(parameters().integer("Inp_ind_inc")),
        threshold_(parameters().number("Input_threshold")),
        gain_(parameters().number("Freq_per_inp")),
        least_rate_(1000 / parameters().number_or("Longest_sustained_period", HUGE_VAL)),
        shape_(parameters().number_or("Spike_dist_shape", 0)),
        refractory_(parameters().number("Min_period") / 1000),
        refractory_deviation_(parameters().number("Min_period_std_dev") / 1000) {
    const std::size_t pixels = grid_.cells();
    if (first_pixel_ >= pixels) {
      throw InputError(fmt::format("'First_inp_ind' is {}, but the frame's last pixel is {}",
                                   first_pixel_, pixels - 1),
                       parameters().where("First_inp_ind"));
    }
    const std::size_t available = (pixels - 1 - first_pixel_) / pixel_stride_ + 1;
    cell_count_ = std::min(available, static_cast<std::size_t>(parameters().number_or(
                                          "Total_inputs", static_cast<double>(available))));
  }

  std::vector<Probe> probes() override {
    return {{observer().input, grid_.whole(), schedule_,
             [this](Step step, std::span<const double> values) {
               for (const std::size_t size = grid_.cells(); is_open() && !values.empty();
                    values = values.subspan(size))
                 fire(step++, values);
             }}};
  }

  void begin_trial(int trial) override {
    std::size_t gaps = 0;
    for (std::size_t c = 0; c < cell_count_; ++c)
      gaps += grid_.has_cell(first_pixel_ + c * pixel_stride_) ? 0 : 1;
    if (!open(trial, cell_count_, gaps,
              "% spikes in the order of time\n% cell, from 0; time in seconds\n"))
      return;
    const double delay = parameters().number("First_spk_delay");
    const double scatter = parameters().number("Random_init");
    cells_.resize(cell_count_);
    for (std::size_t c = 0; c < cell_count_; ++c) {
      RandomDraws random = random_.at(trial, c, 0);
      const double interval = draw_interval(random);
      cells_[c] = {delay * interval * (1 - scatter * random.uniform()), 0};
    }
  }

 private:
  struct Cell {
    double owed;      ///< The integral of the rate that is left until the next spike.
    double ready_at;  ///< The end of the refractory period.
  };

  [[nodiscard]] Step first_step() const override { return schedule_.first; }
  [[nodiscard]] const Parameters& parameters() const { return observer().parameters; }
  double draw_interval(RandomDraws& random) const { return shape_ > 0 ? random.gamma(shape_) : 1; }

  double draw_refractory(RandomDraws& random) const {
    return refractory_deviation_ > 0
               ? std::max(refractory_ + refractory_deviation_ * random.normal(), 0.0)
               : refractory_;
  }

  void fire(Step step, std::span<const double> layer) {
    const double start = context().clock.time(step) / 1000;
    const double end = context().clock.time(step + 1) / 1000;
    const double dt = context().clock.dt / 1000;

    for (std::size_t c = 0; c < cell_count_; ++c) {
      const std::size_t pixel = first_pixel_ + c * pixel_stride_;
      const double x = layer[pixel];
      const double rate = (x - threshold_) * gain_ + least_rate_;
      if (x < threshold_ || rate <= 0 || !grid_.has_cell(pixel)) continue;
      Cell& cell = cells_[c];
      RandomDraws random = random_.at(trial(), c, step + 1);
      for (int count = 1;; ++count) {
        const double time = std::max({start + cell.owed / rate, cell.ready_at, start});
        if (time >= end) break;
        if (count > limits::spikes_per_cell_and_step) {
          throw InputError(
              fmt::format("cell {} is driven at {:g} Hz in step {}; the limit is {} spikes a step",
                          c, rate, step, limits::spikes_per_cell_and_step),
              observer().where);
        }
        add(time, c);
        cell.owed += draw_interval(random);
        cell.ready_at = time + draw_refractory(random);
      }
      cell.owed -= rate * dt;
    }
    write(step + 1);
  }

  const Grid& grid_;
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
  std::vector<Cell> cells_;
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
