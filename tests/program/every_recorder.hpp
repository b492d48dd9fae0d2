#pragma once

#include <string>

namespace retina::testing {

/// The end of a script, which gives its input's red to every type of multimeter, output and figure.
/// The variables x and y choose the single cell.
inline const std::string every_recorder = R"(
  x = 0
  y = 0
  retina.Create('StaticNonLinearity', 'm'); retina.Connect('red_channel', 'm')
  retina.Create('IntegrateAndFire', 'fire'); retina.Connect('m', 'fire', delay=0)
  retina.Create('Eye', 'eye'); retina.Connect('m', 'eye')
  retina.Show('Input'); retina.Show('m')
  retina.Multimeter('temporal', 'cell', 'm', x=x, y=y)
  retina.Multimeter('temporal_all', 'all', 'm')
  retina.Multimeter('spatial', 'row', 'm', timeStep=0, rowcol=True, value=y)
  retina.Multimeter('spatial', 'column', 'm', timeStep=0, rowcol=False, value=x)
  retina.Multimeter('matrix', 'matrix', 'm')
  retina.Multimeter('Linear-Nonlinear', 'ln', 'm', x=x, y=y, segment=8, interval=8, start=0)
  retina.Multimeter('harmonics', 'harmonics', 'm', x=x, y=y, frequency=100)
  retina.Multimeter('sta', 'sta', 'm', x=x, y=y, taps=1)
  retina.Output('sequence', 'Output_movie'); retina.Connect('m', 'Output_movie', delay=0)
  retina.Output('spikes', 'Output_spikes'); retina.Connect('m', 'Output_spikes', delay=0)
  retina.Output('spike_times', 'Output_times', 'results/times.spk'); retina.Connect('fire', 'Output_times')
  retina.Output('gaze', 'Output_gaze'); retina.Connect('eye', 'Output_gaze')
)";

}  // namespace retina::testing
