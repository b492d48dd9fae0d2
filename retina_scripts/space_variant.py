# Receptive fields that widen with eccentricity. Fine bars are resolved in the fovea only.
# Try: retina space_variant.py --input photo.jpg

retina.TempStep(1)
retina.SimTime(1000)
retina.PixelsPerDegree(8)
retina.InitialValue('steady')
retina.Input('grating', {'width': 160, 'height': 120, 'period': 8, 'freq': 4, 'Lum': 128, 'Contr': 0.8})

retina.Create('LinearFilter', 'cone', {'type': 'Gamma', 'tau': 20, 'n': 3})
retina.Connect('rods', 'cone', 'Current')

# Past 2 degrees, each degree widens the fields by half their foveal size.
growth = {'R0': 2, 'K': 0.5}
retina.Create('GaussFilter', 'centre', {'sigma': 0.12}, growth)
retina.Create('GaussFilter', 'surround', {'sigma': 0.5}, growth)
retina.Connect('cone', 'centre', 'Current')
retina.Connect('cone', 'surround', 'Current')

retina.Create('LinearFilter', 'bipolar', {'type': 'Exp', 'tau': 5})
retina.Connect(['centre', '-', 'surround'], 'bipolar', 'Current')

retina.Show('Input')
retina.Show('centre')
retina.Show('bipolar')
retina.Multimeter('spatial', 'meridian', 'centre', {'timeStep': 500, 'rowcol': True, 'value': 60})
