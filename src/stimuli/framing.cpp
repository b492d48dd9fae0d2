#include "stimuli/framing.hpp"

#include <fmt/core.h>

#include <numeric>

#include "stimuli/frame_size.hpp"

namespace retina {
namespace {

Region cropped_part(const Parameters& p, int width, int height) {
  if (!p.given("crop")) return {0, 0, width, height};
  const std::vector<double>& box = p.numbers("crop");
  if (box.size() != 4 ||
      std::ranges::any_of(box, [](double each) { return each != std::trunc(each); }) ||
      box[2] < 1 || box[3] < 1)
    throw InputError("'crop' must be four whole numbers: x, y, width and height", p.where("crop"));
  if (box[0] + box[2] > width || box[1] + box[3] > height)
    throw InputError(fmt::format("'crop' reaches beyond the frames, which are {} wide and {} high",
                                 width, height),
                     p.where("crop"));
  return {static_cast<int>(box[0]), static_cast<int>(box[1]), static_cast<int>(box[2]),
          static_cast<int>(box[3])};
}

}  // namespace

std::vector<Parameter> Framing::parameters() {
  return {{.name = "crop",
           .meaning = "[x, y, width, height] of the part to use",
           .unit = "pixels",
           .kind = Kind::numbers,
           .range = not_negative},
          side_parameter("width", "to resize that to, by the mean over each new pixel"),
          side_parameter("height", "likewise; with only one of the two, the shape is kept")};
}

Framing::Framing(const Parameters& parameters, int width, int height)
    : changes_(parameters.given("crop") || parameters.given("width") ||
               parameters.given("height")) {
  const Region part = cropped_part(parameters, width, height);
  const double scale = parameters.number_or("width", parameters.number_or("height", part.height) /
                                                         part.height * part.width) /
                       part.width;
  const double columns = std::max(std::round(scale * part.width), 1.0);
  const double rows =
      parameters.number_or("height", std::max(std::round(scale * part.height), 1.0));
  check_frame_size(columns, rows, "the resized frame");
  columns_ = covers(part.x, part.width, static_cast<int>(columns));
  rows_ = covers(part.y, part.height, static_cast<int>(rows));
}

// In units in which an old pixel is `count` long, and a new one `old_count`.
std::vector<Framing::Cover> Framing::covers(int first, int old_count, int count) {
  std::vector<Cover> covers(count);
  for (int i = 0; i < count; ++i) {
    const int start = i * old_count;
    covers[i].first = first + start / count;
    for (int old = start / count * count; old < start + old_count; old += count)
      covers[i].shares.push_back(
          static_cast<double>(std::min(old + count, start + old_count) - std::max(old, start)) /
          old_count);
  }
  return covers;
}

Picture Framing::apply(Picture frame) const {
  if (!changes_) return frame;
  Picture result(width(), height(), frame.colours);
  result.white = frame.white;
  frame.with_samples([&](const auto* samples) {
    for (int colour = 0; colour < frame.colours; ++colour) {
      for (int y = 0; y < height(); ++y) {
        double* const row = &result.at(0, y, colour);
        for (std::size_t i = 0; i < rows_[y].shares.size(); ++i) {
          const auto* const old_row =
              samples + frame.start_of(colour) + (rows_[y].first + i) * frame.width;
          for (int x = 0; x < width(); ++x) {
            const Cover& cover = columns_[x];
            row[x] +=
                rows_[y].shares[i] * std::inner_product(cover.shares.begin(), cover.shares.end(),
                                                        old_row + cover.first, 0.0);
          }
        }
      }
    }
  });
  return result;
}

}  // namespace retina
