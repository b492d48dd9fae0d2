# X and Y cells pool the same bipolar cells, but the Y cell rectifies each one first. Under a fine
# reversing grating, the X cell is silent and the Y cell answers at twice the frequency.
# Try: --set Input.period=120 --set Input.phase=90, or --set Input.motion=drifting

retina.SimTime(1500)
retina.InitialValue('steady')
retina.Input('sineGrating', {'width': 129, 'height': 129, 'motion': 'reversing', 'period': 17, 'frequency': 4, 'contrast': 0.5})

bipolar_kernel = {'sigma': 2, 'surround_sigma': 6, 'surround_weight': 0.5, 'tau': 8, 'slow_tau': 16, 'taps': 300}
bipolar_grid = {'spacing': 2, 'columns': 41, 'rows': 41}
one_cell = {'columns': 1, 'rows': 1}
now = {'delay': 0}

retina.Create('SpaceTimeFilter', 'bipolar', bipolar_kernel, bipolar_grid)
retina.Connect('green_channel', 'bipolar')

retina.Create('Pool', 'X', {'sigma': 10}, one_cell)
retina.Connect('bipolar', 'X', now)

retina.Create('Rectifier', 'subunits')
retina.Create('Pool', 'Y', {'sigma': 10}, one_cell)
retina.Connect('bipolar', 'subunits', now)
retina.Connect('subunits', 'Y', now)

retina.Show('Input')
retina.Show('bipolar')
retina.Show('subunits')
retina.Multimeter('harmonics', 'X cell', 'X', {'x': 0, 'y': 0, 'frequency': 4, 'startTime': 500})
retina.Multimeter('harmonics', 'Y cell', 'Y', {'x': 0, 'y': 0, 'frequency': 4, 'startTime': 500})
