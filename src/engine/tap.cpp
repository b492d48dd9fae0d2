#include "engine/tap.hpp"

#include <algorithm>
#include <stdexcept>

namespace retina {

Tap::Tap(Probe probe, const Layout& layout, Step window)
    : probe_(std::move(probe)), layout_(layout) {
  const Region& r = region();
  if (r.x < 0 || r.y < 0 || r.x + r.width > layout.grid.width ||
      r.y + r.height > layout.grid.height) {
    throw std::logic_error("a probe reaches outside its layer");
  }
  capacity_ = std::max<Step>(probe_.schedule.count_before(probe_.schedule.first + window), 1);
}

void Tap::reset() {
  if (!queue_.data()) queue_ = AlignedBytes(queue_bytes());
  delivered_ = 0;
}

void Tap::take(const Block& block) const {
  const Schedule& schedule = probe_.schedule;
  const Step first_sample = std::max(schedule.count_before(block.step), first_wanted_);
  const Step end_sample = schedule.count_before(block.step + block.count);
  if (first_sample >= end_sample) return;
  with_cell_type(layout_.precision, [&]<class T>(T /*type*/) {
    const std::size_t first = block.offset / sizeof(T);
    Step slot = first_sample % capacity_;
    for (Step sample = first_sample; sample < end_sample; ++sample) {
      const std::byte* cells =
          block.cells(block.output, static_cast<int>(schedule.step_of(sample) - block.step));
      copy(reinterpret_cast<const T*>(cells), first, first + block.bytes / sizeof(T),
           queue_.as<double>() + slot * region().cells());
      if (++slot == capacity_) slot = 0;
    }
  });
}

/// `cells` holds the layer's cells from `first` up to `end`, counted with the rows' padding.
template <class T>
void Tap::copy(const T* cells, std::size_t first, std::size_t end, double* sample) const {
  const Region& r = region();
  const std::size_t stride = layout_.stride();
  const std::size_t top = r.height == 1 ? r.y : std::max<std::size_t>(first / stride, r.y);
  for (std::size_t y = top; y < static_cast<std::size_t>(r.y) + r.height && y * stride < end; ++y) {
    const std::size_t left = y * stride + r.x;
    const std::size_t from = std::max(left, first);
    const std::size_t to = std::min(left + r.width, end);
    if (from < to)
      std::copy(cells + (from - first), cells + (to - first),
                sample + (y - r.y) * r.width + (from - left));
  }
}

void Tap::deliver(Step end) {
  const Step due = probe_.schedule.count_before(end);
  delivered_ = std::max(delivered_, std::min(first_wanted_, due));
  while (delivered_ < due) {
    const Step slot = delivered_ % capacity_;
    const Step count = std::min(due - delivered_, capacity_ - slot);
    const Step step = probe_.schedule.step_of(delivered_);
    delivered_ += count;
    probe_.receive(step, {queue_.as<double>() + slot * region().cells(), count * region().cells()});
  }
}

}  // namespace retina
