#include "recording/series_recorder.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "modules/module.hpp"
#include "recording/requests.hpp"

namespace retina {
namespace {

/// Nothing if they last as long as a stream does.
std::optional<Step> count_rows(const SeriesRecorder::Request& request,
                               const RecordingContext& context) {
  if (context.is_open_ended() && request.schedule.end >= context.steps) return std::nullopt;
  const auto rows_per_sample =
      static_cast<Step>(request.region.cells() / request.series.row_size());
  return request.schedule.count_before(context.steps) * rows_per_sample;
}

}  // namespace

SeriesRecorder::SeriesRecorder(const Observer& observer, const RecordingContext& context,
                               Request request)
    : Recorder(observer),
      context_(context),
      request_(std::move(request)),
      endings_(request_.series.endings()),
      stem_(request_.file ? *request_.file
                          : context.folder.claim_stem(
                                observer.id, is_shown() ? with_figure(endings_) : endings_)) {
  if (is_shown() && context.draws)
    sketch_.emplace(request_.series, count_rows(request_, context), observer.id,
                    value_label(observer));
  if (context.keeps_every_trial()) {
    sum_ = std::make_unique<ScratchFile>(path().string() + ".sum", context.buffer_bytes);
    next_sum_ = std::make_unique<ScratchFile>(path().string() + ".next", context.buffer_bytes);
  }
}

std::filesystem::path SeriesRecorder::path() const {
  return stem_.string() + (endings_.size() == 1 ? endings_[0] : "");
}

std::filesystem::path SeriesRecorder::figure_path() const {
  return sketch_ ? stem_.string() + figure_ending : "";
}

std::vector<Probe> SeriesRecorder::probes() {
  return {{observer().input, request_.region, request_.schedule,
           [this](Step /*step*/, std::span<const double> values) { receive(values); }}};
}

void SeriesRecorder::start_view(const std::string& name) {
  if (sketch_ && context_.trials > 1) sketch_->start(name);
  if (context_.measures)
    tally_.emplace(request_.series, context_.grid_of(observer()), request_.region);
}

void SeriesRecorder::view(std::span<const double> rows) {
  if (sketch_) sketch_->add(rows);
  if (tally_) tally_->add(rows);
}

std::vector<Measure> SeriesRecorder::measures() const {
  std::vector<Measure> all = tally_->measures();
  const std::vector<Operand>& sources = observer().input.operands;
  if (!all.empty() && sources.size() == 1 && fires(context_.model, sources[0].source))
    all.push_back({"rate_hz", 1000 * all[0].value / context_.clock.dt});
  return all;
}

void SeriesRecorder::begin_trial(int trial) {
  start_view(fmt::format("trial {}", trial + 1));
  if (const auto stem = context_.path_in_trial(stem_, trial))
    writer_.emplace(request_.series, *stem, endings_, context_.buffer_bytes);
}

void SeriesRecorder::receive(std::span<const double> values) {
  if (writer_) writer_->write(values);
  view(values);
  if (!sum_) return;
  std::vector<double> sum(values.size());
  if (whole_trials_ > 0) sum_->read(next_sum_->size(), sum);
  std::ranges::transform(sum, values, sum.begin(), std::plus());
  next_sum_->append(sum);
}

void SeriesRecorder::end_trial(bool whole) {
  if (writer_) writer_->commit(context_.folder);
  writer_.reset();
  if (!sum_) return;
  if (whole) {
    sum_.swap(next_sum_);
    ++whole_trials_;
  }
  next_sum_->clear();
}

void SeriesRecorder::finish() {
  if (whole_trials_ == 0) return;
  constexpr std::size_t values_at_once = 8192;
  const std::size_t row_size = request_.series.row_size();
  std::vector<double> rows(std::max<std::size_t>(values_at_once / row_size, 1) * row_size);
  SeriesWriter mean(request_.series, stem_, endings_, context_.buffer_bytes);
  start_view(fmt::format("mean of {} trials", whole_trials_));
  for (std::int64_t done = 0; done < sum_->size(); done += std::ssize(rows)) {
    rows.resize(std::min(std::ssize(rows), sum_->size() - done));
    sum_->read(done, rows);
    for (double& value : rows) value /= whole_trials_;
    mean.write(rows);
    view(rows);
  }
  mean.commit(context_.folder);
  sum_->clear();
}

}  // namespace retina
