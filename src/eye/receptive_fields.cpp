#include "eye/receptive_fields.hpp"

#include <fmt/core.h>

#include <tuple>

#include "core/limits.hpp"

namespace retina {

const std::vector<ConeOffset>& ranked_offsets() {
  static const std::vector<ConeOffset> offsets = [] {
    const int reach = static_cast<int>(std::sqrt(limits::field_cones / std::numbers::pi)) + 2;
    std::vector<ConeOffset> list;
    for (int y = -reach; y <= reach; ++y) {
      for (int x = -reach; x <= reach; ++x) list.push_back({x, y});
    }
    std::ranges::stable_sort(list, {},
                             [](ConeOffset each) { return each.x * each.x + each.y * each.y; });
    list.resize(limits::field_cones);
    return list;
  }();
  return offsets;
}

FieldFinder::FieldFinder(const Mosaic& cells)
    : cells_(cells),
      cones_(*cells.cones()),
      scales_(cells.for_quarter(
          [&](double degrees, double radius) { return cones_.index().at(degrees) / radius; })) {}

ConeOffset FieldFinder::home_of(int x, int y) const {
  const Site offset = cells_.offset(x, y);
  const double scale = scales_[cells_.in_quarter(x, y)];
  return {static_cast<int>(std::floor(cones_.width() / 2.0 + scale * offset.x)),
          static_cast<int>(std::floor(cones_.height() / 2.0 + scale * offset.y))};
}

Field FieldFinder::field_of(int x, int y, const FieldRule& rule, FieldRule::Sizes sizes) const {
  const std::vector<ConeOffset>& offsets = ranked_offsets();
  const ConeOffset home = home_of(x, y);
  const auto counts = [&](int rank, ConeTypes types) {
    return static_cast<int>(
        types[cones_.type_at(home.x + offsets[rank].x, home.y + offsets[rank].y)]);
  };
  const auto checked = [&](double ranks) {
    if (ranks <= limits::field_cones) return static_cast<int>(ranks);
    throw InputError(
        fmt::format("the field at {:.3g} degrees would take more cones than the limit of {}",
                    cells_.eccentricity(x, y), limits::field_cones));
  };

  Field field{.type = cells_.type_at(x, y)};
  for (const int wanted = checked(sizes.centre);
       field.centre_ranks < wanted || field.centre_cones == 0;) {
    checked(field.centre_ranks + 1);
    field.centre_cones += counts(field.centre_ranks++, rule.centre);
  }
  field.whole_ranks = std::max(checked(sizes.whole), field.centre_ranks);
  for (int rank = rule.surround_spans_centre ? 0 : field.centre_ranks; rank < field.whole_ranks;
       ++rank)
    field.surround_cones += counts(rank, rule.surround);
  return field;
}

std::shared_ptr<const Mosaic> place_ganglion_cells(const std::shared_ptr<const Mosaic>& cones,
                                                   const Density& density, double on_share) {
  const auto cells = std::make_shared<Mosaic>(cones->eye(), density, cones);
  const FieldFinder finder(*cells);
  auto type = cells->types.begin();
  for (int y = 0; y < cells->height(); ++y) {
    for (int x = 0; x < cells->width(); ++x, ++type) {
      const ConeOffset home = finder.home_of(x, y);
      if (cones->type_at(home.x, home.y) == 0 || !cells->is_in_reach(x, y)) continue;
      *type = std::floor((x + 1) * on_share) > std::floor(x * on_share) ? on_cell : off_cell;
    }
  }
  return cells;
}

}  // namespace retina
