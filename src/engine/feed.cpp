#include "engine/feed.hpp"

#include <algorithm>
#include <numeric>

namespace retina {
namespace {

template <class Sample, class T>
void convert(const Picture& picture, const Sample* samples, const std::array<double, 3>& weights,
             const Layout& layout, T* cells) {
  const std::size_t width = picture.width;
  for (int y = 0; y < picture.height; ++y) {
    const Sample* const red = samples + picture.start_of(0) + y * width;
    const Sample* const green = samples + picture.start_of(1) + y * width;
    const Sample* const blue = samples + picture.start_of(2) + y * width;
    T* const row = cells + y * layout.stride();
#pragma omp simd
    for (std::size_t x = 0; x < width; ++x) {
      row[x] = static_cast<T>(weights[0] * red[x] + weights[1] * green[x] + weights[2] * blue[x]);
    }
    std::fill(row + width, row + layout.stride(), row[width - 1]);
  }
}

}  // namespace

const Mixtures& Feed::subscribe(const std::string& id, const Channel& channel) {
  const auto [entry, is_new] = sources_.try_emplace(id, Source{channel});
  if (is_new) (channel.shown ? showing_ : driving_).push_back(&entry->second);
  return entry->second.mixtures;
}

const Frames& Feed::subscribe_to_frames() {
  if (!frames_) frames_ = {.white = stimulus_.white()};
  return *frames_;
}

Step Feed::prepare(int trial, Step first, Step end) {
  pictures_.clear();
  if (frames_) {
    frames_->first_step = first;
    frames_->steps.clear();
  }
  for (auto& [id, source] : sources_) {
    free_old_planes(source);
    source.mixtures.first_step = first;
    source.mixtures.steps.clear();
  }
  for (Step step = first; step < end; ++step) {
    try {
      if (!stimulus_.has_step(step)) return step;
      if (!driving_.empty() || frames_) {
        const Frame stored = stimulus_.frame(trial, step);
        const Frame& frame = decodes_gamma_ ? decoder_.decode(stored, stimulus_.white()) : stored;
        add_step(frame, driving_);
        if (frames_) keep(frame);
      }
      if (!showing_.empty()) add_step(stimulus_.shown_frame(trial, step), showing_);
    } catch (const InputError&) {
      if (step == first) throw;
      return step;
    }
  }
  return end;
}

/// Only the planes of the latest step are likely to be needed again.
void Feed::free_old_planes(Source& source) {
  const Mixture latest = source.mixtures.steps.empty() ? Mixture{} : source.mixtures.steps.back();
  for (Plane& plane : source.planes) {
    if (std::ranges::count(latest.planes, plane.cells.data()) == 0)
      source.spare.push_back(std::move(plane.cells));
  }
  std::erase_if(source.planes, [](const Plane& plane) { return plane.cells.data() == nullptr; });
}

void Feed::keep(Frame frame) {
  for (Frame::Term& term : std::span(frame.terms).first(frame.count))
    term.picture = &pictures_.try_emplace(term.key, *term.picture).first->second;
  frames_->steps.push_back(frame);
}

void Feed::add_step(const Frame& frame, const std::vector<Source*>& sources) {
  for (Source* source : sources) {
    const std::array<double, 3>& weights = source->channel.weights;
    Mixture& mixture = source->mixtures.steps.emplace_back();
    mixture.uniform =
        std::inner_product(weights.begin(), weights.end(), frame.uniform.begin(), 0.0);
    mixture.count = frame.count;
    for (int i = 0; i < frame.count; ++i) {
      mixture.planes.at(i) = plane_of(*source, frame.terms[i]);
      mixture.weights[i] = frame.terms[i].weight;
    }
  }
}

const std::byte* Feed::plane_of(Source& source, const Frame::Term& term) {
  auto plane = source.planes.rbegin();
  for (int age = 0; age < Mixture::most_planes && plane != source.planes.rend(); ++age, ++plane) {
    if (plane->key == term.key) return plane->cells.data();
  }
  if (source.spare.empty()) source.spare.emplace_back(layout_.bytes());
  source.planes.push_back({term.key, std::move(source.spare.back())});
  source.spare.pop_back();
  const AlignedBytes& cells = source.planes.back().cells;
  with_cell_type(layout_.precision, [&]<class T>(T /*type*/) {
    term.picture->with_samples([&](const auto* samples) {
      convert(*term.picture, samples, source.channel.weights, layout_, cells.as<T>());
    });
  });
  return cells.data();
}

}  // namespace retina
