// The recursive blur along rows.
#if defined(RETINA_KERNELS_BLUR_ROWS_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RETINA_KERNELS_BLUR_ROWS_INL
#undef RETINA_KERNELS_BLUR_ROWS_INL
#else
#define RETINA_KERNELS_BLUR_ROWS_INL
#endif

#include "kernels/blur_recursion-inl.hpp"
#include "kernels/row_lanes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {

/// Blurs a pack of rows in place, and pads them. Returns the first column, which depends on every
/// other.
template <class Form, class Reader, class P = typename Form::Lines>
HWY_INLINE P blur_rows(const Layout& layout, const RowLanes<P>& rows, int top, const Reader taps,
                       typename P::Cell* layer, P* forward) {
  using Tile = typename RowLanes<P>::Tile;
  constexpr int columns = RowLanes<P>::columns;
  const int last = layout.grid.width - 1;
  const int edge = last / columns * columns;  // The tile that holds the last column.

  Form state = Form::at_rest(rows.read(layer, 0)[0]);
  for (int left = 0; left < edge; left += columns) {
    const Tile tile = rows.read(layer, left);
#pragma GCC unroll 16
    for (int i = 0; i < columns; ++i)
      forward[left + i] = state.advance(taps.at(top, left + i), tile[i]);
  }

  Tile& end = *new (forward + edge) Tile(rows.read(layer, edge));
  const P last_input = end[last - edge];
  for (int x = edge; x <= last; ++x) end[x - edge] = state.advance(taps.at(top, x), end[x - edge]);
  turn(state, last_input, [&](int entry) RETINA_KERNEL { return taps.end(top, entry); });
  Tile tile;
#pragma GCC unroll 16
  for (int i = 0; i < columns; ++i) tile[i] = state.y;
  const auto stride = static_cast<int>(layout.stride());
  for (int left = edge + columns; left < stride; left += columns) rows.write(tile, layer, left);
  for (int x = last; x < edge + columns; ++x) end[x - edge] = state.y;
  for (int x = last - 1; x >= edge; --x)
    end[x - edge] = state.advance(taps.at(top, x), end[x - edge]);
  rows.write(end, layer, edge);

  for (int left = edge - columns; left >= 0; left -= columns) {
#pragma GCC unroll 16
    for (int i = columns - 1; i >= 0; --i)
      tile[i] = state.advance(taps.at(top, left + i), forward[left + i]);
    rows.write(tile, layer, left);
  }
  return state.y;
}

}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
