# OFF subunits excite this cell, and ON subunits inhibit it. A dark disc that grows drives only the
# first. One that slides has a bright trailing edge, which cancels its leading one.
# Try: --set Input.growth=0 --set Input.speed=20 --set Input.radius=12 --set Input.x=-4

retina.SimTime(401)
retina.InitialValue('steady')
retina.Input('expandingDisc', {'width': 129, 'height': 129, 'radius': 8, 'growth': 20, 'contrast': -1})

inhibition = 1.5
bipolar_kernel = {'sigma': 2, 'surround_sigma': 6, 'surround_weight': 0.5, 'tau': 8, 'slow_tau': 16, 'taps': 300}
bipolar_grid = {'spacing': 2, 'columns': 41, 'rows': 41}
one_cell = {'columns': 1, 'rows': 1}
now = {'delay': 0}

retina.Create('SpaceTimeFilter', 'bipolar', bipolar_kernel, bipolar_grid)
retina.Create('Rectifier', 'on_subunits')
retina.Create('Rectifier', 'off_subunits', {'gain': -1})
retina.Connect('green_channel', 'bipolar')
retina.Connect('bipolar', 'on_subunits', now)
retina.Connect('bipolar', 'off_subunits', now)

retina.Create('Pool', 'excitation', {'sigma': 10}, one_cell)
retina.Create('Pool', 'amacrine', {'sigma': 10}, one_cell)
retina.Create('Rectifier', 'release', {'gain': inhibition})
retina.Connect('off_subunits', 'excitation', now)
retina.Connect('on_subunits', 'amacrine', now)
retina.Connect('amacrine', 'release', now)

retina.Create('Rectifier', 'ganglion')
retina.Connect(['excitation', '-', 'release'], 'ganglion', now)

retina.Show('Input')
retina.Show('bipolar')
retina.Multimeter('temporal', 'rate', 'ganglion', {'x': 0, 'y': 0, 'startTime': 1})
