#include "recording/spike_file.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <numeric>

#include "core/number_text.hpp"
#include "recording/requests.hpp"

namespace retina {

SpikeFile::SpikeFile(const Observer& observer, const RecordingContext& context, int digits)
    : Recorder(observer),
      context_(context),
      digits_(digits),
      path_(claim_output_file(observer.parameters, context)),
      figure_path_(context.folder.claim_stem(path_.stem(), {figure_ending}).string() +
                   figure_ending) {}

bool SpikeFile::open(int trial, std::size_t cells, std::size_t gaps, std::string_view header) {
  cells_ = cells;
  gaps_ = gaps;
  if (listener_) {
    trial_ = trial;
    return true;
  }
  const auto path = context_.path_in_trial(path_, trial);
  if (!path) return false;
  file_.emplace(*path, header);
  trial_ = trial;
  steps_done_ = 0;
  if (context_.draws) raster_.emplace(cells, gaps);
  return true;
}

/// Dealing the spikes into as many stretches of time leaves little to compare.
void SpikeFile::sort_pending() {
  sorted_.resize(pending_.size());
  if (pending_.empty()) return;
  const auto [first, last] = std::ranges::minmax(pending_);
  const double per_second =
      static_cast<double>(pending_.size() - 1) / std::max(last.first - first.first, 1e-12);
  const auto stretch_of = [per_second, start = first.first](const Entry& spike) {
    return static_cast<std::size_t>((spike.first - start) * per_second);
  };
  std::vector<std::uint32_t> ends(pending_.size() + 1);
  for (const Entry& spike : pending_) ++ends[stretch_of(spike) + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  for (const Entry& spike : pending_) sorted_[ends[stretch_of(spike)]++] = spike;
  std::uint32_t start = 0;
  for (const std::uint32_t end : ends) {
    if (end > start + 1) std::sort(sorted_.begin() + start, sorted_.begin() + end);
    start = end;
  }
  pending_.clear();
}

void SpikeFile::write(Step steps_done) {
  constexpr std::size_t longest_line = 64;
  steps_done_ = steps_done;
  sort_pending();
  spikes_ += static_cast<double>(sorted_.size());
  if (listener_) {
    for (const auto& [seconds, cell] : sorted_) listener_(cell, 1000 * seconds);
    return;
  }
  lines_.resize(std::max(lines_.size(), sorted_.size() * longest_line));
  char* end = lines_.data();
  for (const auto& [seconds, cell] : sorted_) {
    end = std::to_chars(end, end + longest_line, cell).ptr;
    *end++ = ' ';
    end = write_rounded(end, seconds, digits_);
    *end++ = '\n';
    if (raster_) raster_->add(cell, 1000 * seconds);
  }
  file_->append({lines_.data(), end});
}

void SpikeFile::end_trial(bool /*whole*/) {
  if (!file_) return;
  context_.folder.commit(*file_);
  file_.reset();
  cell_steps_ +=
      static_cast<double>(cells_ - gaps_) * static_cast<double>(steps_done_ - first_step());
}

std::vector<Measure> SpikeFile::measures() const {
  if (cell_steps_ <= 0) return {};
  return {{"spikes", spikes_ / (context_.keeps_every_trial() ? context_.trials : 1)},
          {"rate_hz", 1000 * spikes_ / (cell_steps_ * context_.clock.dt)}};
}

Image SpikeFile::draw(Size size) const {
  const std::string title =
      context_.trials > 1 ? fmt::format("{}, trial {}", observer().id, trial_ + 1) : observer().id;
  return raster_->draw(title, context_.clock.time(std::max<Step>(steps_done_, 1)), size);
}

}  // namespace retina
