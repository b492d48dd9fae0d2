#include <fmt/core.h>

#include <numbers>

#include "core/limits.hpp"
#include "kernels/sampling.hpp"
#include "modules/fitting.hpp"
#include "modules/log_polar.hpp"
#include "modules/module.hpp"

namespace retina {
namespace {

constexpr double full_turn = 2 * std::numbers::pi;

class Placer {
 public:
  explicit Placer(const GridSetup& setup)
      : setup_(setup),
        p_(setup.parameters),
        usable_(usable_part(setup.input, p_)),
        density_(p_.number("density")),
        jitter_(p_.number("jitter")) {}

  std::vector<Site> place() {
    if (p_.given("x")) {
      for (std::size_t i = 0; i < p_.numbers("x").size(); ++i)
        sites_.push_back({p_.numbers("x")[i], p_.numbers("y")[i]});
    } else if (p_.text("layout") == "square") {
      place_square();
    } else {
      place_rings();
    }
    return std::move(sites_);
  }

 private:
  [[nodiscard]] double fitted(const char* name, int usable) const {
    return fitted_size(p_.number(name), usable, setup_.input.cells_per_degree);
  }

  void check_room_for(double more) const {
    if (static_cast<double>(sites_.size()) + more > limits::placed_cells) {
      throw InputError(
          fmt::format("this array has more cells than the limit of {}", limits::placed_cells),
          p_.where("density"));
    }
  }

  void add(Site site, double density) {
    if (jitter_ > 0) {
      RandomDraws random = setup_.random.at(0, sites_.size(), 0);
      const double distance = jitter_ * random.uniform() / density;
      const double direction = full_turn * random.uniform();
      site = {site.x + distance * std::cos(direction), site.y + distance * std::sin(direction)};
    }
    sites_.push_back(site);
  }

  void place_square() {
    const double width = fitted("width", usable_.width);
    const double height = fitted("height", usable_.height);
    const double columns = std::floor(width * density_);
    const double rows = std::floor(height * density_);
    if (columns < 1 || rows < 1) {
      throw InputError(fmt::format("an array of {:g} x {:g} degrees holds no cell at a density of "
                                   "{:g}; the layer is {} x {} pixels, with a margin of {}",
                                   width, height, density_, setup_.input.width, setup_.input.height,
                                   p_.integer("margin")),
                       p_.where("density"));
    }
    check_room_for(columns * rows);
    for (int a = 1; a <= columns; ++a) {
      for (int b = 1; b <= rows; ++b)
        add({(a - (columns + 1) / 2) / density_, (b - (rows + 1) / 2) / density_}, density_);
    }
  }

  void place_rings() {
    const double diameter = fitted("diameter", std::min(usable_.width, usable_.height));
    const LogPolar scheme(p_);
    add({}, density_);
    for (int ring = 1;; ++ring) {
      double radius = ring / density_;
      if (scheme.growth > 0 && radius > scheme.fovea)
        radius = scheme.fovea + std::expm1(scheme.growth * (radius - scheme.fovea)) / scheme.growth;
      if (radius > diameter / 2) return;
      const double density = density_ * scheme.density(radius);
      const double count = std::floor(full_turn * density * radius);
      check_room_for(count);
      const double start = setup_.random.at(0, ring, 1).uniform();
      for (int i = 0; i < count; ++i) {
        const double angle = full_turn * (start + i) / count;
        add({radius * std::cos(angle), radius * std::sin(angle)}, density);
      }
    }
  }

  const GridSetup& setup_;
  const Parameters& p_;
  Region usable_;
  double density_;
  double jitter_;
  std::vector<Site> sites_;
};

Grid grid(const GridSetup& setup) {
  CellList cells{Placer(setup).place(), {}, setup.input.width, setup.input.height};
  if (const Setting* ids = setup.parameters.find("ids"))
    cells.ids.assign(ids->numbers.begin(), ids->numbers.end());
  const Grid& map = setup.input;
  const auto outside = std::ranges::count_if(cells.sites, [&](Site site) {
    return std::max(std::abs(site.x) / map.width, std::abs(site.y) / map.height) *
               map.cells_per_degree >
           0.5;
  });
  if (outside > 0)
    setup.diagnostics.warn(
        setup.parameters.where("x"),
        fmt::format("{} of the cells lie outside the layer of {} x {} pixels, and read its edge",
                    outside, map.width, map.height));
  const auto count = static_cast<int>(cells.sites.size());
  return {count, 1, setup.input.cells_per_degree, std::make_shared<CellList>(std::move(cells))};
}

void check(const Parameters& p, Diagnostics& diagnostics) {
  const auto length = [&](const char* name) { return p.given(name) ? p.numbers(name).size() : 0; };
  for (const char* name : {"y", "ids"}) {
    if (length(name) == length("x") || (name == std::string_view("ids") && !p.given(name)))
      continue;
    diagnostics.error(
        p.where(name),
        fmt::format("there are {} values of 'x' but {} of '{}'; give one for each cell",
                    length("x"), length(name), name));
  }
  if (p.given("ids") &&
      std::ranges::any_of(p.numbers("ids"), [](double id) { return id != std::trunc(id); }))
    diagnostics.error(p.where("ids"), "'ids' must be whole numbers");
  if (p.given("x")) {
    p.warn_unused(
        {"layout", "width", "height", "diameter", "density", "jitter", "margin", "K", "R0"},
        "where the cells are listed", diagnostics);
  } else if (p.text("layout") == "square") {
    p.warn_unused({"diameter", "K", "R0"}, "on a square array", diagnostics);
  } else {
    p.warn_unused({"width", "height"}, "on a circular array", diagnostics);
  }
}

}  // namespace

ModuleType cell_array() {
  const auto size = [](const char* name, const char* meaning) {
    return Parameter{.name = name,
                     .meaning = meaning,
                     .unit = "degrees",
                     .range = not_negative,
                     .fallback = "0"};
  };
  const std::vector<Parameter> own{
      {.name = "layout",
       .meaning = "columns from the left, or rings from the centre",
       .kind = Kind::text,
       .fallback = "square",
       .choices = {"square", "circular"}},
      {.name = "density",
       .meaning = "along one axis, in the fovea",
       .unit = "cells/degree",
       .range = positive,
       .fallback = "1"},
      size("width", "of a square array; 0 is as large as fits"),
      size("height", "likewise"),
      size("diameter", "of a circular array, likewise"),
      margin_parameter(),
      {.name = "jitter",
       .meaning = "moves each cell by up to so many spacings",
       .range = not_negative,
       .fallback = "0"},
      {.name = "x",
       .meaning = "lists the cells, in the place of a layout",
       .unit = "degrees",
       .kind = Kind::numbers},
      {.name = "y", .meaning = "likewise", .unit = "degrees", .kind = Kind::numbers},
      {.name = "ids",
       .meaning = "the listed cells' numbers in spike files",
       .kind = Kind::numbers,
       .range = {0, std::numeric_limits<int>::max()}}};
  return {
      {.name = "CellArray",
       .summary = "Cells that each sample the input at their own place. They form one row, so a "
                  "multimeter's x is the cell.",
       .equation =
           "y = the input, interpolated at pixel (width/2, height/2) + the cell's offset\n"
           "rings are 1/d apart and so are their cells,  d = density/(1 + K max(r - R0, 0))\n"
           "each ring is turned at random; the seed decides, and trials do not",
       .parameters = own + LogPolar::parameters(),
       .check = check,
       .grid = grid},
      [](const ModuleSetup& setup) -> Circuit { return make_sampler(setup.input, setup.layout); }};
}

}  // namespace retina
