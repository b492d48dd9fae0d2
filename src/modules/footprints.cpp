#include "modules/footprints.hpp"

#include <fmt/core.h>

#include <numeric>

#include "core/limits.hpp"

namespace retina {

Profile gaussian_profile(double sigma, int count) {
  Profile profile{-(count / 2), std::vector<double>(count)};
  for (int i = 0; i < count; ++i) {
    const double offset = profile.first + i;
    profile.weights[i] = offset == 0 ? 1 : std::exp(-offset * offset / (2 * sigma * sigma));
  }
  return profile;
}

Footprint::Term gaussian_term(double sigma, int count, double sum) {
  const Profile across = gaussian_profile(sigma, count);
  const double along_axis = std::reduce(across.weights.begin(), across.weights.end());
  Profile down = across;
  for (double& weight : down.weights) weight *= sum / (along_axis * along_axis);
  return {down, across};
}

int gaussian_extent(double sigma) { return 2 * static_cast<int>(std::ceil(5 * sigma)) + 1; }

// Gaussian elimination with full pivoting: each round takes the largest entry's row and column
// away.
std::optional<std::vector<Footprint::Term>> outer_products(std::vector<double> matrix, int columns,
                                                           int most_terms, double rounding) {
  const auto largest = [&] {
    return std::ranges::max_element(matrix, {}, [](double x) { return std::abs(x); });
  };
  const double negligible = 16 * rounding * std::abs(*largest());
  const int rows = static_cast<int>(matrix.size()) / columns;
  std::vector<Footprint::Term> terms;
  for (auto pivot = largest(); std::abs(*pivot) > negligible; pivot = largest()) {
    if (std::ssize(terms) == most_terms) return std::nullopt;
    const auto column = (pivot - matrix.begin()) % columns;
    Footprint::Term term{{-(rows / 2), std::vector<double>(rows)},
                         {-(columns / 2), {pivot - column, pivot - column + columns}}};
    for (int y = 0; y < rows; ++y) term.down.weights[y] = matrix[y * columns + column] / *pivot;
    for (int y = 0; y < rows; ++y) {
      for (int x = 0; x < columns; ++x)
        matrix[y * columns + x] -= term.down.weights[y] * term.across.weights[x];
    }
    terms.push_back(std::move(term));
  }
  return terms;
}

Footprint footprint_of(std::span<const double> weights, int width, double rounding) {
  constexpr int most_terms = 8;
  const int height = static_cast<int>(weights.size()) / width;
  if (auto terms = outer_products({weights.begin(), weights.end()}, width,
                                  std::min(most_terms, height / 2), rounding))
    return {std::move(*terms)};
  Footprint footprint;
  for (int y = 0; y < height; ++y) {
    std::span<const double> row = weights.subspan(y * width, width);
    int first = -(width / 2);
    for (; !row.empty() && row.front() == 0; ++first) row = row.subspan(1);
    while (!row.empty() && row.back() == 0) row = row.first(row.size() - 1);
    if (!row.empty())
      footprint.terms.push_back({{y - height / 2, {1}}, {first, {row.begin(), row.end()}}});
  }
  return footprint;
}

NumberArray read_weights(const ModuleSetup& setup) {
  return located(setup.parameters.where("file"),
                 [&] { return read_npy(setup.model.locate(setup.parameters.text("file"))); });
}

std::vector<Parameter> lattice_parameters() {
  const auto count = [](const char* name, const char* meaning) {
    return Parameter{
        .name = name, .meaning = meaning, .kind = Kind::integer, .range = {1, limits::frame_side}};
  };
  return {{.name = "spacing",
           .meaning = "of its cells: a whole multiple of the input's, which is the default",
           .unit = "degrees",
           .range = positive},
          count("columns", "of cells, about the centre; left out, as many as fit"),
          count("rows", "likewise")};
}

Grid lattice(const GridSetup& setup) {
  const Parameters& p = setup.parameters;
  const Grid& input = setup.input;
  const double wanted = p.given("spacing") ? p.number("spacing") * input.cells_per_degree : 1;
  if (std::abs(wanted - std::round(wanted)) > 1e-9 * wanted || wanted > limits::frame_side) {
    throw InputError(
        fmt::format(
            "'spacing' must be a whole multiple of the input's, {:g} degrees, up to {} times",
            1 / input.cells_per_degree, limits::frame_side),
        p.where("spacing"));
  }
  const auto spacing = static_cast<int>(std::lround(wanted));
  const auto count = [&](const char* name, int size) {
    const int most = size / 2 / spacing + 1 + (size - 1 - size / 2) / spacing;
    if (p.number_or(name, most) > most)
      throw InputError(
          fmt::format("'{}' is {}, but only {} fit on the input", name, p.integer(name), most),
          p.where(name));
    return static_cast<int>(p.number_or(name, most));
  };
  return {count("columns", input.width), count("rows", input.height),
          input.cells_per_degree / spacing};
}

}  // namespace retina
