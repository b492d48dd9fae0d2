# Five layers look at a bright square. The ganglion cells enhance its edges and attenuate its centre.
# Try: retina example_1.py --set surround_weight=0.5

retina.TempStep(1)
retina.SimTime(1200)
retina.PixelsPerDegree(5)
retina.InitialValue('steady')  # Adapted to the first frame, which is dark.
retina.Input('sequence', '../input_sequences/Weberlaw/0_255/', {'InputFramePeriod': 100})

surround_weight = 0.9
uniform = {'spaceVariantSigma': False}

# Photoreceptors low-pass the light, and hyperpolarise.
retina.Create('LinearFilter', 'photoreceptor', {'type': 'Gamma', 'tau': 25, 'n': 6})
retina.Connect('L_cones', 'photoreceptor', 'Current', {'weight': -0.04})

# Horizontal cells average them over space and time.
retina.Create('GaussFilter', 'horizontal_field', {'sigma': 0.4}, uniform)
retina.Create('LinearFilter', 'horizontal', {'type': 'Gamma', 'tau': 15, 'n': 1})
retina.Connect('photoreceptor', 'horizontal_field', 'Current')
retina.Connect('horizontal_field', 'horizontal', 'Current')

# ON bipolar cells invert the centre, less the surround.
retina.Create('SingleCompartment', 'bipolar', {'Cm': 20, 'Rm': 1, 'E': [0, 0]})
retina.Connect('photoreceptor', 'bipolar', 'Current', {'weight': -1})
retina.Connect('horizontal', 'bipolar', 'Current', {'weight': surround_weight})

# Amacrine cells pool the bipolar cells' energy and shunt them, which lowers the gain at high contrast.
retina.Create('StaticNonLinearity', 'energy', {'slope': 0.5, 'exponent': 2})
retina.Create('GaussFilter', 'amacrine_field', {'sigma': 0.6}, uniform)
retina.Create('LinearFilter', 'amacrine', {'type': 'Gamma', 'tau': 10, 'n': 1})
retina.Connect('bipolar', 'energy', 'Current')
retina.Connect('energy', 'amacrine_field', 'Current')
retina.Connect('amacrine_field', 'amacrine', 'Current')
retina.Connect('amacrine', 'bipolar', 'Conductance')

# Ganglion cells turn that into a firing rate in Hz, which cannot be negative.
retina.Create('StaticNonLinearity', 'ganglion', {'slope': 40, 'offset': 10, 'threshold': -0.25})
retina.Connect('bipolar', 'ganglion', 'Current')
retina.Connect('ganglion', 'Output', 'Current')

retina.Show('Input')
retina.Show('photoreceptor')
retina.Show('horizontal')
retina.Show('bipolar')
retina.Show('amacrine')
retina.Show('ganglion')
retina.Multimeter('temporal', 'edge', 'ganglion', {'x': 5, 'y': 12, 'unit': 'Hz'})
retina.Multimeter('temporal', 'centre', 'ganglion', {'x': 12, 'y': 12, 'unit': 'Hz'})
retina.Multimeter('spatial', 'profile', 'ganglion', {'timeStep': 600, 'rowcol': True, 'value': 12, 'unit': 'Hz'})
