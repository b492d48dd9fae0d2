# Three pathways leave a foveal patch as spikes: parvo is sustained, magno transient, and blue-yellow
# sets S cones against the others. A small spot is lit from 100 to 400 ms.
# Try: retina fovea_pathways.py --input photo.jpg --set cones.drift=0.05

fov = 3  # Degrees.

retina.TempStep(1)
retina.SimTime(600)
retina.PixelsPerDegree(320 / fov)
retina.InitialValue('steady')
retina.Input('spot', {'width': 320, 'height': 240, 'radius': 0.022, 'x': 0.012, 'y': 0.012, 'mean': 100, 'contrast': 1, 'start': 100, 'stop': 400})

retina.Create('ConeMosaic', 'cones', {'fov': fov, 'sampling': 'footprint'})
retina.Create('LinearFilter', 'cone_signal', {'type': 'Gamma', 'tau': 15, 'n': 2})
retina.Connect('cones', 'cone_signal', 'Current')

# Midget cells keep most of a steady signal. With n as their centre, they have a surround in the fovea too.
retina.Create('HighPassFilter', 'sustained', {'tau': 80, 'weight': 0.3})
retina.Create('MidgetCells', 'parvo', {'response': 'linear', 'n_counts': 'centre', 'centre_radius': 0.15})
retina.Create('Rectifier', 'parvo_rate', {'gain': 4, 'offset': 10})
retina.Create('PoissonSpikes', 'parvo_spikes')
retina.Connect('cone_signal', 'sustained', 'Current')
retina.Connect('sustained', 'parvo', 'Current')
retina.Connect('parvo', 'parvo_rate', 'Current')
retina.Connect('parvo_rate', 'parvo_spikes', 'Current')

# Parasol cells keep none of it.
retina.Create('HighPassFilter', 'transient', {'tau': 20})
retina.Create('ParasolCells', 'magno', {'response': 'linear'})
retina.Create('Rectifier', 'magno_rate', {'gain': 20, 'offset': 10})
retina.Create('PoissonSpikes', 'magno_spikes')
retina.Connect('cone_signal', 'transient', 'Current')
retina.Connect('transient', 'magno', 'Current')
retina.Connect('magno', 'magno_rate', 'Current')
retina.Connect('magno_rate', 'magno_spikes', 'Current')

retina.Create('BlueYellowCells', 'blue_yellow', {'response': 'linear', 'share': 0.05})
retina.Create('Rectifier', 'blue_yellow_rate', {'gain': 1, 'offset': 10})
retina.Create('PoissonSpikes', 'blue_yellow_spikes')
retina.Connect('sustained', 'blue_yellow', 'Current')
retina.Connect('blue_yellow', 'blue_yellow_rate', 'Current')
retina.Connect('blue_yellow_rate', 'blue_yellow_spikes', 'Current')

retina.Output('spike_times', 'nerve')
retina.Connect(['parvo_spikes', '+', 'magno_spikes', '+', 'blue_yellow_spikes'], 'nerve', 'Current')

retina.Show('cone_signal')
retina.Show('parvo_rate')
retina.Show('magno_rate')
retina.Show('blue_yellow_rate')
# These cells see the spot. Another `fov` or frame shape gives matrices of another size.
retina.Multimeter('temporal', 'parvo ON', 'parvo_rate', {'x': 163, 'y': 133, 'unit': 'Hz'})
retina.Multimeter('temporal', 'magno ON', 'magno_rate', {'x': 33, 'y': 27, 'unit': 'Hz'})
