#include "engine/feed.hpp"

#include <algorithm>
#include <numeric>

namespace retina {
namespace {

template <class T>
void convert(const Picture& picture, const std::array<double, 3>& weights, const Layout& layout,
             T* cells) {
  const std::size_t width = picture.width;
  for (int y = 0; y < picture.height; ++y) {
    const double* const red = &picture.plane(0)[y * width];
    const double* const green = &picture.plane(1)[y * width];
    const double* const blue = &picture.plane(2)[y * width];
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

Step Feed::prepare(int trial, Step first, Step end) {
  for (auto& [id, source] : sources_) {
    // Only the planes of the latest step are likely to be needed again.
    const Mixture latest = source.mixtures.steps.empty() ? Mixture{} : source.mixtures.steps.back();
    for (Plane& plane : source.planes) {
      if (std::ranges::count(latest.planes, plane.cells.data()) == 0)
        source.spare.push_back(std::move(plane.cells));
    }
    std::erase_if(source.planes, [](const Plane& plane) { return plane.cells.data() == nullptr; });
    source.mixtures.first_step = first;
    source.mixtures.steps.clear();
  }
  for (Step step = first; step < end; ++step) {
    try {
      if (!stimulus_.has_step(step)) return step;
      if (!driving_.empty()) add_step(stimulus_.frame(trial, step), driving_);
      if (!showing_.empty()) add_step(stimulus_.shown_frame(trial, step), showing_);
    } catch (const InputError&) {
      if (step == first) throw;
      return step;
    }
  }
  return end;
}

void Feed::add_step(const Frame& stored, const std::vector<Source*>& sources) {
  const Frame& frame =
      sources[0]->channel.decodes_gamma ? decoder_.decode(stored, stimulus_.white()) : stored;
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
    convert(*term.picture, source.channel.weights, layout_, cells.as<T>());
  });
  return cells.data();
}

}  // namespace retina
