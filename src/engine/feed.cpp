#include "engine/feed.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace retina {
namespace {

/// The sRGB transfer function (IEC 61966-2-1), from a stored value to light on the same scale.
double decode_gamma(double value, double white) {
  const double share = value / white;
  return white * (share <= 0.04045 ? share / 12.92 : std::pow((share + 0.055) / 1.055, 2.4));
}

template <class T, class Decode>
void convert(const Picture& picture, const std::array<double, 3>& weights, const Layout& layout,
             T* cells, Decode decode) {
  const std::size_t width = picture.width;
  const auto [red, green, blue] = weights;
  for (int y = 0; y < picture.height; ++y) {
    const double* const r = &picture.plane(0)[y * width];
    const double* const g = &picture.plane(1)[y * width];
    const double* const b = &picture.plane(2)[y * width];
    T* const row = cells + y * layout.stride();
#pragma omp simd
    for (std::size_t x = 0; x < width; ++x) {
      row[x] = static_cast<T>(red * decode(r[x]) + green * decode(g[x]) + blue * decode(b[x]));
    }
    std::fill(row + width, row + layout.stride(), row[width - 1]);
  }
}

/// The frame as one picture.
Picture compose(const Frame& frame, const Grid& grid, double white) {
  Picture picture(grid.width, grid.height, 3);
  picture.white = white;
  for (int colour = 0; colour < 3; ++colour) {
    double* const sum = &picture.at(0, 0, colour);
    std::fill_n(sum, picture.pixels(), frame.uniform[colour]);
    for (const Frame::Term& term : std::span(frame.terms.data(), frame.count)) {
      const std::span<const double> plane = term.picture->plane(colour);
      for (std::size_t i = 0; i < plane.size(); ++i) sum[i] += term.weight * plane[i];
    }
  }
  return picture;
}

}  // namespace

const Mixtures& Feed::subscribe(const std::string& id, const Channel& channel) {
  Source& source = sources_[id];
  source.channel = channel;
  return source.mixtures;
}

Step Feed::prepare(int trial, Step first, Step end) {
  for (auto& [id, source] : sources_) {
    // Only the planes of the latest step are likely to be needed again.
    const Mixture latest = source.mixtures.steps.empty() ? Mixture{} : source.mixtures.steps.back();
    for (Plane& plane : source.planes) {
      if (std::ranges::count(latest.planes, plane.cells.data()) == 0)
        source.spare.push_back(std::move(plane.cells));
    }
    std::erase_if(source.planes, [](const Plane& plane) { return !plane.cells.data(); });
    source.mixtures.first_step = first;
    source.mixtures.steps.clear();
  }
  for (Step step = first; step < end; ++step) {
    try {
      add_step(trial, step, false);
      add_step(trial, step, true);
    } catch (const InputError&) {
      if (step == first) throw;
      return step;
    }
  }
  return end;
}

void Feed::add_step(int trial, Step step, bool shown) {
  const auto concerned = [&](const auto& entry) { return entry.second.channel.shown == shown; };
  if (std::ranges::none_of(sources_, concerned)) return;
  const Frame frame = shown ? stimulus_.shown_frame(trial, step) : stimulus_.frame(trial, step);
  for (auto& entry : sources_) {
    if (concerned(entry)) entry.second.mixtures.steps.push_back(mix(entry.second, frame));
  }
}

Mixture Feed::mix(Source& source, const Frame& frame) {
  std::array<double, 3> uniform = frame.uniform;
  if (source.channel.decodes_gamma) {
    // Decoding is not linear, so a sum must be formed first.
    const bool one_picture =
        frame.count == 1 && frame.terms[0].weight == 1 && uniform == std::array<double, 3>{};
    if (frame.count > 0 && !one_picture) {
      return {0,
              1,
              {plane_of(source, compose(frame, layout_.grid, stimulus_.white()), std::nullopt)},
              {1}};
    }
    for (double& value : uniform) value = decode_gamma(value, stimulus_.white());
  }
  Mixture mixture{
      std::inner_product(uniform.begin(), uniform.end(), source.channel.weights.begin(), 0.0),
      frame.count};
  for (int i = 0; i < frame.count; ++i) {
    mixture.planes.at(i) = plane_of(source, *frame.terms[i].picture, frame.terms[i].key);
    mixture.weights[i] = frame.terms[i].weight;
  }
  return mixture;
}

const std::byte* Feed::plane_of(Source& source, const Picture& picture,
                                std::optional<std::int64_t> key) {
  auto plane = source.planes.rbegin();
  for (int age = 0; key && age < Mixture::most_planes && plane != source.planes.rend();
       ++age, ++plane) {
    if (plane->key == key) return plane->cells.data();
  }
  if (source.spare.empty()) source.spare.emplace_back(layout_.bytes());
  source.planes.push_back({key, std::move(source.spare.back())});
  source.spare.pop_back();
  const AlignedBytes& cells = source.planes.back().cells;
  with_cell_type(layout_.precision, [&]<class T>(T /*type*/) {
    if (source.channel.decodes_gamma) {
      convert(picture, source.channel.weights, layout_, cells.as<T>(),
              [&](double value) { return decode_gamma(value, picture.white); });
    } else {
      convert(picture, source.channel.weights, layout_, cells.as<T>(), std::identity());
    }
  });
  return cells.data();
}

}  // namespace retina
