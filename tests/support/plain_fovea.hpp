#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "core/picture.hpp"

namespace retina::testing {

/// The foveated eye, cell by cell, as its definition reads. It shares no code with the program.
class PlainFovea {
 public:
  enum Layer { cones, parvo, magno, blue_yellow };

  /// A cone's pixel, or a ganglion cell's home cone and its n.
  struct Place {
    int x = -1;
    int y = -1;
    double n = 0;
    double degrees = 0;
  };

  struct Options {
    double centre_share = 1.0 / 9;
    bool n_is_centre = false;
    bool s_in_centre = true;
    double off_per_on = 1;
    double on_radius = 0;  ///< 0: as the coverage gives.
    bool as_byte = true;
  };

  PlainFovea(int width, int height, double fov, bool equal_area = false);

  [[nodiscard]] int width(Layer layer) const { return matrices_[layer].width; }
  [[nodiscard]] int height(Layer layer) const { return matrices_[layer].height; }
  [[nodiscard]] Place place(Layer layer, int x, int y) const;
  [[nodiscard]] std::vector<Place> places(Layer layer) const;

  /// `types` has 1 for L, 2 for M, 3 for S and 0 for no cone.
  static void sample(const Picture& frame, const std::vector<Place>& places,
                     const std::vector<std::uint8_t>& types, std::vector<double>& cones);
  void respond(Layer layer, const std::vector<Place>& places,
               const std::vector<double>& cone_values, const std::vector<std::uint8_t>& types,
               const Options& options, std::vector<double>& cells) const;

 private:
  struct Matrix {
    std::vector<double> radius;  ///< At each thousandth of a degree.
    int width;
    int height;
  };

  [[nodiscard]] int cone_at(const Place& home, int rank,
                            const std::vector<std::uint8_t>& types) const;
  [[nodiscard]] double contrast(const Place& home, int centre, int whole, bool is_blue_yellow,
                                bool s_in_centre, const std::vector<double>& cone_values,
                                const std::vector<std::uint8_t>& types) const;

  int width_;
  int height_;
  double focal_;
  std::vector<Matrix> matrices_;
  std::vector<std::pair<int, int>> ranked_;
};

}  // namespace retina::testing
