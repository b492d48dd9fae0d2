// A field is a few stretches of columns, and a stretch is the difference of two running sums. They
// are made for one tile of cells at a time, in double precision, and stay in the cache.
#include "eye/field_sums.hpp"

#include <map>

namespace retina {
namespace {

constexpr int tile_columns = 64;
constexpr int tile_rows = 48;
constexpr int rows_ahead = 3;

/// A tile's rows are too short for the processor to foresee.
template <class T>
void fetch(const T* first, int count) {
  for (int i = 0; i < count; i += vector_bytes / sizeof(T)) __builtin_prefetch(first + i);
}

/// The first so many ranked offsets, as stretches of columns.
struct Disc {
  struct Stretch {
    int above;  ///< From the home cone, in the table of running sums.
    int below;
  };

  std::vector<Stretch> stretches;

  Disc(int ranks, int stride) {
    std::map<int, std::pair<int, int>> rows;
    for (const ConeOffset& offset : std::span(ranked_offsets()).first(ranks)) {
      auto& [top, bottom] = rows[offset.x];
      top = std::min(top, offset.y);
      bottom = std::max(bottom, offset.y + 1);
    }
    for (const auto& [x, extent] : rows)
      stretches.push_back({extent.first * stride + x, extent.second * stride + x});
  }
};

/// weight (the sum over a disc), from one table of running sums.
struct Term {
  const Disc* disc;
  int table;  ///< Its start.
  double weight;
};

/// Cells of one tile that have the same field.
struct Batch {
  int field;
  int count;
};

/// A cell's place in the output, and its home cone's in a table.
struct Member {
  std::int32_t cell;
  std::int32_t home;
};

/// Columns of one row of a mosaic that have no gap among them.
struct Run {
  int first;
  int end;
};

std::vector<std::vector<Run>> runs_by_row(const Mosaic& mosaic) {
  std::vector<std::vector<Run>> rows(mosaic.height());
  for (int y = 0; y < mosaic.height(); ++y) {
    for (int x = 0; x < mosaic.width(); ++x) {
      if (mosaic.type_at(x, y) == 0) continue;
      if (rows[y].empty() || rows[y].back().end != x) rows[y].push_back({x, x});
      ++rows[y].back().end;
    }
  }
  return rows;
}

struct Tile {
  Region cells;
  Region cones;  ///< All that its fields reach, which may be off the matrix.
  std::vector<Batch> batches;
  std::vector<Member> members;
};

template <class T>
class FieldSums final : public LayerOperator {
 public:
  FieldSums(Layout input, Layout output, const FieldRule& rule, bool as_byte)
      : input_(std::move(input)),
        output_(std::move(output)),
        cells_(*Mosaic::of(output_.grid)),
        cones_(*cells_.cones()),
        runs_(runs_by_row(cones_)),
        tables_{rule.surround},
        as_byte_(as_byte) {
    if (rule.centre != rule.surround) tables_.push_back(rule.centre);
    const std::vector<Field> fields = cut_into_tiles(rule);
    for (const Field& field : fields) terms_.push_back(terms_of(field, rule.surround_spans_centre));
  }

  [[nodiscard]] bool needs_even_spacing() const override { return false; }
  [[nodiscard]] std::size_t strips() const override { return tiles_.size(); }
  [[nodiscard]] std::size_t scratch_bytes() const override {
    return tables_.size() * table_size_ * sizeof(double);
  }

  void spread(const Spread& task) const override {
    const Tile& tile = tiles_[task.strip];
    auto* const sums = reinterpret_cast<double*>(task.scratch);
    T* const output = reinterpret_cast<T*>(task.output);
    for (std::size_t i = 0; i < tables_.size() && !tile.members.empty(); ++i)
      run_sums(reinterpret_cast<const T*>(task.input), tile.cones, tables_[i],
               sums + i * table_size_);

    const Region& part = tile.cells;
    const auto rows = [&](const auto& action) {
      for (int y = part.y; y < part.y + part.height; ++y) action(output + y * output_.stride());
    };
    if (tile.members.size() < part.cells())
      rows([&](T* row) { std::fill_n(row + part.x, part.width, T{0}); });
    const Member* members = tile.members.data();
    for (const Batch& batch : tile.batches) {
      constexpr int at_once = 4;
      const Member* const end = members + batch.count;
      for (; members + at_once <= end; members += at_once)
        respond<at_once>(terms_[batch.field], members, sums, output);
      for (; members < end; ++members) respond<1>(terms_[batch.field], members, sums, output);
    }
    if (const int width = cells_.width(); part.x + part.width == width)
      rows([&](T* row) { std::fill(row + width, row + output_.stride(), row[width - 1]); });
  }

 private:
  template <int Count>
  void respond(const std::vector<Term>& terms, const Member* members, const double* sums,
               T* output) const {
    std::array<double, Count> contrast{};
    for (const Term& term : terms) {
      std::array<double, Count> sum{};
      for (const auto [above, below] : term.disc->stretches) {
#pragma GCC unroll 4
        for (int i = 0; i < Count; ++i) {
          const double* const home = sums + term.table + members[i].home;
          sum[i] += home[below] - home[above];
        }
      }
#pragma GCC unroll 4
      for (int i = 0; i < Count; ++i) contrast[i] += term.weight * sum[i];
    }
#pragma GCC unroll 4
    for (int i = 0; i < Count; ++i) {
      // The slack keeps rounding from taking a whole number to the one below.
      const double level = std::min(std::max(0.0, 128 + 1e-9 + contrast[i] / 2), 255.0);
      output[members[i].cell] =
          as_byte_ ? static_cast<T>(static_cast<int>(level)) : static_cast<T>(contrast[i]);
    }
  }

  /// Row r of the table holds the sums of the box's first r rows, over the cones of `types`.
  void run_sums(const T* cones, const Region& box, ConeTypes types, double* table) const {
    const int first = std::max(box.x, 0);
    const int end = std::min(box.x + box.width, cones_.width());
    const std::array<double, 4> counts{0, types[l_cone] ? 1.0 : 0.0, types[m_cone] ? 1.0 : 0.0,
                                       types[s_cone] ? 1.0 : 0.0};
    std::fill_n(table, box.width, 0.0);
    for (int y = box.y; y < box.y + box.height; ++y, table += stride_) {
      const double* __restrict const above = table;
      double* __restrict const sums = table + stride_;
      if (y < 0 || y >= cones_.height()) {
        std::copy_n(above, box.width, sums);
        continue;
      }
      const T* const row = cones + y * input_.stride();
      if (y + rows_ahead < cones_.height())
        fetch(row + rows_ahead * input_.stride() + first, end - first);
      const std::uint8_t* const kinds = &cones_.types[std::size_t{1} * y * cones_.width()];
      int done = 0;
      for (const auto [run_first, run_end] : runs_[y]) {
        const int from = std::clamp(run_first - box.x, 0, box.width);
        const int to = std::clamp(run_end - box.x, 0, box.width);
        std::copy(above + done, above + from, sums + done);
        if (types == all_cones) {
#pragma omp simd
          for (int x = from; x < to; ++x) sums[x] = above[x] + row[box.x + x];
        } else {
          for (int x = from; x < to; ++x)
            sums[x] = above[x] + counts[kinds[box.x + x]] * row[box.x + x];
        }
        done = to;
      }
      std::copy(above + done, above + box.width, sums + done);
    }
  }

  /// Returns the distinct fields, which batches count.
  std::vector<Field> cut_into_tiles(const FieldRule& rule) {
    const FieldFinder finder(cells_);
    std::map<Field, int> numbers;
    std::vector<std::vector<ConeOffset>> homes;
    for (int y = 0; y < cells_.height(); y += tile_rows) {
      for (int x = 0; x < cells_.width(); x += tile_columns) {
        Tile& tile = tiles_.emplace_back(Tile{{x, y, std::min(tile_columns, cells_.width() - x),
                                               std::min(tile_rows, cells_.height() - y)}});
        homes.push_back(fill(tile, finder, rule, numbers));
        stride_ = std::max(stride_, tile.cones.width | 1);
        table_size_ = std::max(table_size_, tile.cones.height + 1);
      }
    }
    table_size_ *= stride_;
    for (std::size_t i = 0; i < tiles_.size(); ++i) {
      Tile& tile = tiles_[i];
      for (std::size_t j = 0; j < tile.members.size(); ++j)
        tile.members[j].home =
            (homes[i][j].y - tile.cones.y) * stride_ + homes[i][j].x - tile.cones.x;
    }
    std::vector<Field> fields(numbers.size());
    for (const auto& [field, number] : numbers) fields[number] = field;
    return fields;
  }

  /// Sorts a tile's cells into batches, and returns their home cones.
  std::vector<ConeOffset> fill(Tile& tile, const FieldFinder& finder, const FieldRule& rule,
                               std::map<Field, int>& numbers) const {
    std::map<Field, std::vector<ConeOffset>> cells_by_field;
    for (int y = tile.cells.y; y < tile.cells.y + tile.cells.height; ++y) {
      for (int x = tile.cells.x; x < tile.cells.x + tile.cells.width; ++x) {
        if (const int type = cells_.type_at(x, y))
          cells_by_field[finder.field_of(
                             x, y, rule,
                             rule.sizes(cells_.eccentricity(x, y), static_cast<Polarity>(type)))]
              .push_back({x, y});
      }
    }
    std::vector<ConeOffset> homes;
    int most_ranks = 1;
    for (const auto& [field, cells] : cells_by_field) {
      tile.batches.push_back({numbers.try_emplace(field, numbers.size()).first->second,
                              static_cast<int>(cells.size())});
      most_ranks = std::max(most_ranks, field.whole_ranks);
      for (const auto [x, y] : cells) {
        tile.members.push_back({static_cast<std::int32_t>(y * output_.stride() + x)});
        homes.push_back(finder.home_of(x, y));
      }
    }
    if (homes.empty()) return homes;
    const ConeOffset furthest = ranked_offsets()[most_ranks - 1];
    const auto reach = static_cast<int>(std::hypot(furthest.x, furthest.y));
    const auto [left, right] = std::ranges::minmax(homes, {}, &ConeOffset::x);
    const auto [top, bottom] = std::ranges::minmax(homes, {}, &ConeOffset::y);
    tile.cones = {left.x - reach, top.y - reach, right.x - left.x + 2 * reach + 1,
                  bottom.y - top.y + 2 * reach + 1};
    return homes;
  }

  std::vector<Term> terms_of(const Field& field, bool surround_spans_centre) {
    const auto disc = [&](int ranks) {
      return &discs_.try_emplace(ranks, ranks, stride_).first->second;
    };
    const double sign = field.type == on_cell ? 1 : -1;
    std::vector<Term> terms{{disc(field.centre_ranks), tables_.size() > 1 ? table_size_ : 0,
                             sign / field.centre_cones}};
    if (field.surround_cones == 0) return terms;
    const double weight = sign / field.surround_cones;
    terms.push_back({disc(field.whole_ranks), 0, -weight});
    if (surround_spans_centre) return terms;
    if (tables_.size() == 1) {
      terms[0].weight += weight;
    } else {
      terms.push_back({terms[0].disc, 0, weight});
    }
    return terms;
  }

  Layout input_;
  Layout output_;
  const Mosaic& cells_;
  const Mosaic& cones_;
  std::vector<std::vector<Run>> runs_;
  std::vector<ConeTypes> tables_;  ///< The surround's, then the centre's if that differs.
  bool as_byte_;
  int stride_ = 1;
  int table_size_ = 1;
  std::vector<Tile> tiles_;
  std::map<int, Disc> discs_;
  std::vector<std::vector<Term>> terms_;  ///< By field.
};

}  // namespace

Operator make_field_sums(const Layout& cones, const Layout& cells, const FieldRule& rule,
                         bool as_byte) {
  return with_cell_type(cells.precision, [&]<class T>(T /*type*/) {
    return Operator{.layer = std::make_unique<FieldSums<T>>(cones, cells, rule, as_byte)};
  });
}

}  // namespace retina
