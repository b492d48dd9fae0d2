# An LGN cell under ten minutes of checkerboard noise. Averaging the stimulus, weighted by the response
# or by the spikes, recovers its kernel.
# Try: --set SimTime=10000, which shows how little a short run recovers

size = 20
taps = {'taps': 25, 'tap_spacing': 5}

retina.SimTime(600000)
retina.InitialValue(0)
retina.Input('checkerboard', {'width': size, 'height': size, 'distribution': 'ternary', 'frame_period': 10})

retina.Create('LgnFilter', 'lgn', {'center_width': 3, 'surround_width': 15, 'size': size, 'columns': 1, 'rows': 1}, taps)
retina.Create('Rectifier', 'rate', {'gain': 8})  # Hz
retina.Create('PoissonSpikes', 'spikes')
retina.Connect('green_channel', 'lgn')
retina.Connect('lgn', 'rate', {'delay': 0})
retina.Connect('rate', 'spikes', {'delay': 0})

retina.Multimeter('sta', 'response', 'lgn', {'x': 0, 'y': 0}, taps)
retina.Multimeter('sta', 'spike', 'spikes', {'x': 0, 'y': 0}, taps)
