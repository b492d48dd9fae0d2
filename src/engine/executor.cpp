#include "engine/executor.hpp"

#include <algorithm>
#include <cmath>
#include <cstring>

namespace retina {

Executor::Executor(const Graph& graph, const Plan& plan, Storage& storage)
    : graph_(graph), plan_(plan), storage_(storage), bound_(graph.size()) {
  for (int node = 0; node < std::ssize(graph); ++node) {
    const CellOperator* cell = graph[node].op.cell.get();
    bound_[node] = {.cell = cell,
                    .inputs = std::vector<Signal>(graph[node].inputs.size()),
                    .state = storage.state(node),
                    .states = cell ? static_cast<std::size_t>(cell->states()) : 0,
                    .bands = {0, static_cast<int>(graph[node].layout.bands())}};
  }
  for (const int node : plan.on_demand) bound_[node].is_on_demand = true;
  // Stages must not write to one cache line.
  for (Bound& bound : bound_)
    bound.inputs.reserve(bound.inputs.size() + vector_bytes / sizeof(Signal));
}

Executor::Span Executor::bands_of(const Tap& tap, const Layout& layout) {
  const Region& region = tap.region();
  return {layout.band_of(region.x, region.y),
          layout.band_of(region.x + region.width - 1, region.y + region.height - 1) + 1};
}

void Executor::attach(int node, const Tap& tap) {
  Bound& bound = bound_[node];
  bound.taps.push_back(&tap);
  bound.taps_by_band.resize(graph_[node].layout.bands());
  const Span bands = bands_of(tap, graph_[node].layout);
  for (int band = bands.first; band < bands.end; ++band) bound.taps_by_band[band].push_back(&tap);
}

void Executor::attach(int node, SpikeTap& tap) { bound_[node].spike_tap = &tap; }

void Executor::reset(Team& team, int trial, std::vector<Snapshot> steady) {
  trial_ = trial;
  steady_ = std::move(steady);
  fault_.reset();
  team.for_each(graph_.size(), [&](std::size_t task, int /*thread*/) {
    const auto index = static_cast<int>(task);
    const Node& node = graph_[index];
    if (node.initial) {
      fill_cells(node.layout.precision, bound_[index].state, node.state_bytes(), *node.initial);
    } else {
      std::memcpy(bound_[index].state, steady_[index].state.data(), node.state_bytes());
      steady_[index].state = {};
    }
    for (std::byte* layer : storage_.history(index))
      write_initial(index, layer, 0, node.layout.bytes());
  });
}

void Executor::write_initial(int node, std::byte* cells, std::size_t offset,
                             std::size_t bytes) const {
  if (graph_[node].initial) {
    fill_cells(graph_[node].layout.precision, cells, bytes,
               *graph_[node].initial * graph_[node].op.initial_gain);
  } else {
    std::memcpy(cells, steady_[node].signal.data() + offset, bytes);
  }
}

void Executor::run(Team& team, int stage, Step tick, Step end, Step run_end) {
  for (; tick < end; tick += plan_.block_steps)
    run_block(team, stage, tick, static_cast<int>(std::min<Step>(plan_.block_steps, end - tick)),
              run_end);
}

void Executor::run_block(Team& team, int stage, Step tick, int count, Step end) {
  for (int node = 0; node < std::ssize(graph_); ++node) {
    if (plan_.stage_of[node] == stage) bind(node, tick, count, end);
  }
  narrow_to_demand(stage);
  for (const Pass& pass : plan_.passes) {
    if (pass.stage != stage) continue;
    for (const int node : pass.layer_nodes) spread(team, node);
    if (std::ranges::all_of(pass.groups, [&](const Group& group) { return is_idle(group); }))
      continue;
    team.for_each(pass.layout.bands(),
                  [&](std::size_t band, int thread) { run_band(pass, band, thread, count); });
  }
}

bool Executor::is_idle(const Group& group) const {
  return std::ranges::all_of(group.nodes, [&](int node) {
    const Bound& bound = bound_[node];
    const bool has_work =
        bound.cell != nullptr || !bound.taps.empty() || graph_[node].op.layer->has_second_phase();
    return bound.in_run.first == 0 && (bound.ticks.empty() || !has_work);
  });
}

void Executor::bind(int node, Step tick, int count, Step end) {
  Bound& bound = bound_[node];
  bound.step = tick + plan_.retiming.lead[node];
  bound.in_run.first = static_cast<int>(std::clamp<Step>(-bound.step, 0, count));
  bound.in_run.end =
      static_cast<int>(std::clamp<Step>(end - bound.step, bound.in_run.first, count));
  bound.ticks = bound.in_run;
  bound.output = storage_.signal(node, tick);
  for (std::size_t port = 0; port < bound.inputs.size(); ++port) {
    const Edge& edge = graph_[node].inputs[port];
    bound.inputs[port] = storage_.signal(edge.from, tick - plan_.retiming.lag(edge, node));
  }
}

void Executor::narrow_to_demand(int stage) {
  for (const int node : plan_.on_demand) {
    if (plan_.stage_of[node] == stage) bound_[node].ticks = bound_[node].bands = {};
  }
  for (const int node : plan_.on_demand) {
    if (plan_.stage_of[node] != stage) continue;
    Bound& bound = bound_[node];
    for (const Tap* tap : bound.taps) {
      const Schedule due =
          tap->schedule().within(bound.step + bound.in_run.first, bound.step + bound.in_run.end);
      if (due.first >= due.end) continue;
      bound.ticks.cover(
          {static_cast<int>(due.first - bound.step), static_cast<int>(due.end - bound.step)});
      bound.bands.cover(bands_of(*tap, graph_[node].layout));
    }
    bound.ticks = {std::max(bound.ticks.first, bound.in_run.first),
                   std::min(bound.ticks.end, bound.in_run.end)};
    if (bound.ticks.empty()) continue;
    for (const Edge& edge : graph_[node].inputs) {
      if (!bound_[edge.from].is_on_demand) continue;
      bound_[edge.from].ticks.cover(bound.ticks);
      bound_[edge.from].bands.cover(
          bound.cell ? bound.bands : Span{0, static_cast<int>(graph_[edge.from].layout.bands())});
    }
  }
}

void Executor::spread(Team& team, int node) {
  const Bound& bound = bound_[node];
  LayerOperator& layer = *graph_[node].op.layer;
  if (bound.ticks.empty()) return;
  const int steps = bound.ticks.end - bound.ticks.first;
  layer.prepare(trial_, bound.step + bound.ticks.first, steps);
  const auto spread_of = [&](std::size_t task) {
    const int k = bound.ticks.first + static_cast<int>(task % steps);
    return Spread{task / steps, bound.step + k,
                  bound.inputs.empty() ? nullptr : bound.inputs[0].steps[k], bound.output.steps[k],
                  storage_.relay_scratch(k)};
  };
  const Layout& layout = graph_[node].layout;
  if (!layer.has_legs() || team.size() == 1 || layout.bands() < team.size()) {
    return team.for_each(layer.strips() * steps, [&](std::size_t task, int thread) {
      Spread whole = spread_of(task);
      whole.scratch = storage_.layer_scratch(thread);
      layer.spread(whole);
    });
  }
  team.relay(layer.strips() * steps, [&](std::size_t task, std::size_t share, bool returns) {
    Spread leg = spread_of(task);
    leg.top = static_cast<int>(team.start_of(share, layout.bands())) * layout.band_rows();
    leg.bottom = static_cast<int>(team.start_of(share + 1, layout.bands())) * layout.band_rows();
    leg.returns = returns;
    layer.spread(leg);
  });
}

void Executor::run_band(const Pass& pass, std::size_t band, int thread, int count) {
  const std::size_t band_bytes = pass.layout.band_bytes();
  const std::size_t start = band * band_bytes;
  const std::size_t stop = std::min(start + band_bytes, pass.layout.bytes());
  Chunk chunk{band, start, stop - start, storage_.scratch_offset(thread), thread};
  for (const int node : pass.layer_nodes) {
    const Bound& bound = bound_[node];
    if (bound.ticks.empty() || !bound.bands.holds(band)) continue;
    const std::span outputs(bound.output.steps + bound.ticks.first,
                            bound.output.steps + bound.ticks.end);
    if (!graph_[node].op.layer->finish_steps(band, outputs, storage_.layer_scratch(thread)))
      find_fault(node, block_of(node, chunk, bound.ticks.first, bound.ticks.end));
  }
  for (; chunk.offset < stop; chunk.offset += chunk.bytes) {
    chunk.bytes = std::min(storage_.chunk_bytes(), stop - chunk.offset);
    for (const Group& group : pass.groups) {
      for (int first = 0; first < count; first += group.steps_at_once) {
        const int end = std::min(first + group.steps_at_once, count);
        for (const int node : group.nodes) run_node(node, chunk, first, end);
      }
    }
  }
}

inline Block Executor::block_of(int node, const Chunk& chunk, int first, int end) const {
  const Bound& bound = bound_[node];
  return {bound.output,
          bound.inputs,
          chunk.offset,
          chunk.bytes,
          chunk.scratch_offset,
          first,
          end - first,
          bound.step + first,
          bound.state + chunk.offset * bound.states,
          trial_,
          bound.spike_tap ? &bound.spike_tap->list_of(chunk.thread) : nullptr,
          !storage_.fits_cache()};
}

inline void Executor::run_node(int node, const Chunk& chunk, int first, int end) {
  const Bound& bound = bound_[node];
  for (; first < std::min(bound.in_run.first, end); ++first) {
    write_initial(node, block_of(node, chunk, first, end).cells(bound.output, 0), chunk.offset,
                  chunk.bytes);
  }
  first = std::max(first, bound.ticks.first);
  end = std::min(end, bound.ticks.end);
  if (first >= end || !bound.bands.holds(chunk.band)) return;
  const Block block = block_of(node, chunk, first, end);
  if (bound.cell && !bound.cell->run(block)) find_fault(node, block);
  if (bound.taps_by_band.empty()) return;
  for (const Tap* tap : bound.taps_by_band[chunk.band]) tap->take(block);
}

void Executor::find_fault(int node, const Block& block) {
  const Layout& layout = graph_[node].layout;
  const auto order = [&](const Fault& fault) {
    return std::tuple(fault.step, plan_.ordering.rank[fault.node], fault.y, fault.x);
  };
  with_cell_type(layout.precision, [&]<class T>(T /*type*/) {
    for (int k = 0; k < block.count; ++k) {
      const T* const cells = reinterpret_cast<const T*>(block.cells(block.output, k));
      const T* const end = cells + block.bytes / sizeof(T);
      const T* const bad = std::find_if(cells, end, [](T value) { return !std::isfinite(value); });
      if (bad == end) continue;
      const std::size_t cell = block.offset / sizeof(T) + (bad - cells);
      // A cell of the padding stands for the last of its row.
      const Fault found{block.step + k, node,
                        std::min(static_cast<int>(cell % layout.stride()), layout.grid.width - 1),
                        static_cast<int>(cell / layout.stride()), *bad};
      const std::scoped_lock lock(fault_mutex_);
      if (!fault_ || order(found) < order(*fault_)) fault_ = found;
      return;
    }
  });
}

}  // namespace retina
