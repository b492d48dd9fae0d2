# Rectified subunits excite this cell, and those of a ring around it inhibit it. It answers an object
# that jumps at other times than its background, and is silent when they jump together.
# Try: --set Input.background_lead=0, and then --set inhibition=0

retina.SimTime(2400)
retina.InitialValue('steady')
retina.Input('objectMotion', {'width': 129, 'height': 129, 'period': 17, 'radius': 16, 'contrast': 0.5},
             {'interval': 400, 'object_jump': 4, 'background_jump': 4, 'background_lead': 200})

inhibition = 1.5
bipolar_kernel = {'sigma': 2, 'surround_sigma': 6, 'surround_weight': 0.5, 'tau': 8, 'slow_tau': 16, 'taps': 300}
bipolar_grid = {'spacing': 2, 'columns': 41, 'rows': 41}
one_cell = {'columns': 1, 'rows': 1}
now = {'delay': 0}

retina.Create('SpaceTimeFilter', 'off_bipolar', {'gain': -1}, bipolar_kernel, bipolar_grid)
retina.Create('Rectifier', 'subunits')
retina.Connect('green_channel', 'off_bipolar')
retina.Connect('off_bipolar', 'subunits', now)

retina.Create('Pool', 'excitation', {'radius': 10}, one_cell)
retina.Create('Pool', 'amacrine', {'inner_radius': 22, 'radius': 40}, one_cell)
retina.Create('Rectifier', 'release', {'gain': inhibition})
retina.Connect('subunits', 'excitation', now)
retina.Connect('subunits', 'amacrine', now)
retina.Connect('amacrine', 'release', now)

retina.Create('Rectifier', 'ganglion')
retina.Connect(['excitation', '-', 'release'], 'ganglion', now)

retina.Show('Input')
retina.Show('subunits')
retina.Multimeter('temporal', 'rate', 'ganglion', {'x': 0, 'y': 0, 'startTime': 800})
