#pragma once

#include <optional>
#include <span>

#include "formats/npy_reader.hpp"
#include "kernels/correlation.hpp"
#include "modules/module.hpp"

// What the modules that weigh their input over space share. Lengths are in cells of the input.
namespace retina {

/// exp(-d^2/(2 sigma^2)) at `count` offsets, with 0 at index count/2.
Profile gaussian_profile(double sigma, int count);

/// That on both axes, with weights that add up to `sum`.
Footprint::Term gaussian_term(double sigma, int count, double sum);

/// Enough offsets to reach five deviations.
int gaussian_extent(double sigma);

/// A matrix as a sum of at most `most_terms` products of a column and a row, to within `rounding`
/// of its largest entry. Nothing, if that takes more.
std::optional<std::vector<Footprint::Term>> outer_products(std::vector<double> matrix, int columns,
                                                           int most_terms, double rounding);

/// Rows of weights, with the offset 0 at (width/2, height/2), in the cheapest form.
Footprint footprint_of(std::span<const double> weights, int width, double rounding);

/// The array that the parameter 'file' names.
NumberArray read_weights(const ModuleSetup& setup);

/// spacing, columns and rows.
std::vector<Parameter> lattice_parameters();
Grid lattice(const GridSetup& setup);

}  // namespace retina
