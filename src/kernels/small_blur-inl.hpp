// The recursive blur of a small layer, with the same arithmetic as that of a large one.
#if defined(RETINA_KERNELS_SMALL_BLUR_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef RETINA_KERNELS_SMALL_BLUR_INL
#undef RETINA_KERNELS_SMALL_BLUR_INL
#else
#define RETINA_KERNELS_SMALL_BLUR_INL
#endif

#include "kernels/blur_rows-inl.hpp"
#include "kernels/blur_taps-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace retina::HWY_NAMESPACE {

/// Short lines spend their time waiting for the previous sample, and in half-filled packs. So this
/// follows two or three vectors of lines at once, and fills its packs with several steps' rows.
template <class Form>
class SmallBlur;

template <template <class> class Form, class T, int N>
class SmallBlur<Form<Pack<T, N>>> final : public LayerOperator {
  using Single = Pack<T, 1>;
  using Narrow = Pack<T, N>;
  using Wide = Pack<T, 2>;
  using Check = FiniteCheck<typename Wide::D>;
  using Starts = std::array<std::ptrdiff_t, Wide::lanes>;

 public:
  SmallBlur(Layout layout, const Feedback& feedback)
      : layout_(std::move(layout)),
        row_bytes_(static_cast<std::ptrdiff_t>(layout_.row_bytes())),
        single_(feedback),
        narrow_(feedback),
        wide_(feedback) {}

  [[nodiscard]] std::size_t strips() const override { return 1; }
  [[nodiscard]] std::size_t scratch_bytes() const override { return layout_.stride() * Wide::size; }
  [[nodiscard]] bool may_work_in_place() const override { return true; }
  [[nodiscard]] bool has_second_phase() const override { return true; }

  void spread(const Spread& task) const override {
    // Vectors of nothing but padding are left to the second phase, which writes it anyway.
    std::size_t left = divide_up(layout_.grid.width, Single::lanes);
    std::size_t x = 0;
    for (; left >= 3 && left != 4; left -= 3, x += 3 * Single::size) columns<3>(task, x);
    for (; left >= 2; left -= 2, x += 2 * Single::size) columns<2>(task, x);
    if (left == 1) columns<1>(task, x);
  }

  [[nodiscard]] bool finish_steps(std::size_t band, std::span<std::byte* const> outputs,
                                  std::byte* scratch) const override {
    const int top = static_cast<int>(band) * layout_.band_rows();
    const int bottom = std::min(top + layout_.band_rows(), layout_.grid.height);
    const auto stride = static_cast<std::ptrdiff_t>(layout_.stride());
    T* const first = reinterpret_cast<T*>(outputs[0]);
    Check check;
    Starts starts{};
    int count = 0;
    for (std::byte* const output : outputs) {
      for (int y = top; y < bottom; ++y) {
        starts[count++] = reinterpret_cast<T*>(output) - first + y * stride;
        if (count == Wide::lanes)
          rows(wide_, first, starts, std::exchange(count, 0), scratch, check);
      }
    }
    if (count > Narrow::lanes) {
      rows(wide_, first, starts, count, scratch, check);
    } else if (count > 0) {
      rows(narrow_, first, starts, count, scratch, check);
    }
    return check.passed();
  }

 private:
  /// `Count` vectors of columns, from byte `x` of each row on.
  template <int Count>
  HWY_INLINE void columns(const Spread& task, std::size_t x) const {
    constexpr int unrolled = 6;  // The state's three registers then take turns without moves.
    const auto taps = single_.reader();
    const std::byte* const input = task.input + x;
    std::byte* const output = task.output + x;
    const std::ptrdiff_t row_bytes = row_bytes_;
    const int last = layout_.grid.height - 1;
    std::array<Form<Single>, Count> states;
    const auto each = [&](auto action) RETINA_KERNEL {
#pragma GCC unroll 3
      for (int i = 0; i < Count; ++i) action(states[i], i * Single::size);
    };
    const auto sweep = [&](const std::byte* from, std::ptrdiff_t row,
                           std::ptrdiff_t next) RETINA_KERNEL {
      const auto advance = [&]() RETINA_KERNEL {
        each([&](Form<Single>& state, std::ptrdiff_t at) RETINA_KERNEL {
          state.advance(taps.taps, Single::load(from + row + at)).store(output + row + at);
        });
        row += next;
      };
      int left = last;
      for (; left >= unrolled; left -= unrolled) {
#pragma GCC unroll 6
        for (int i = 0; i < unrolled; ++i) advance();
      }
      for (; left > 0; --left) advance();
    };
    each([&](Form<Single>& state, std::ptrdiff_t at) RETINA_KERNEL {
      // GCC would compile an assignment without the instruction set.
      new (&state) Form<Single>(Form<Single>::at_rest(Single::load(input + at)));
    });
    sweep(input, 0, row_bytes);
    each([&](Form<Single>& state, std::ptrdiff_t at) RETINA_KERNEL {
      const Single last_input = Single::load(input + last * row_bytes + at);
      state.advance(taps.taps, last_input);
      turn(state, last_input, [&](int entry) RETINA_KERNEL { return taps.end(0, entry); });
      state.y.store(output + last * row_bytes + at);
    });
    sweep(output, (last - 1) * row_bytes, -row_bytes);
  }

  /// Lanes past `count` repeat the last row.
  template <class P>
  HWY_NOINLINE void rows(const UniformTaps<Form<P>>& taps, T* cells, const Starts& starts,
                         int count, std::byte* scratch, Check& check) const {
    std::array<std::ptrdiff_t, P::lanes> lanes;
    for (int i = 0; i < P::lanes; ++i) lanes[i] = starts[std::min(i, count - 1)];
    check.add(blur_rows<Form<P>>(layout_, RowLanes<P>(lanes), 0, taps.reader(), cells,
                                 reinterpret_cast<P*>(scratch)));
  }

  Layout layout_;
  std::ptrdiff_t row_bytes_;
  UniformTaps<Form<Single>> single_;
  UniformTaps<Form<Narrow>> narrow_;
  UniformTaps<Form<Wide>> wide_;
};

}  // namespace retina::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
