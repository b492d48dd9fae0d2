# Red-green opponent cells built from conductances. An L cone drives the centre, and horizontal cells
# that pool L and M cones oppose it. Red excites the ON cell and green the OFF cell.

retina.TempStep(1)
retina.SimTime(1500)
retina.PixelsPerDegree(10)
retina.ColorModel('sRGB')
retina.InitialValue('steady')

# Wide red and green bars drift at 2 Hz, after 250 ms of yellow.
retina.Input('grating', {
    'width': 64, 'height': 48, 'period': 64, 'freq': 2, 'length1': 0.25, 'Lum': 120, 'Contr': 0.9,
    'green_weight': 0.6, 'blue_weight': 0, 'green_phase': 1,
})

cone = {'type': 'Gamma', 'tau': 20, 'n': 3}
retina.Create('LinearFilter', 'L', cone)
retina.Create('LinearFilter', 'M', cone)
retina.Connect('L_cones', 'L', 'Current', {'weight': 0.05})
retina.Connect('M_cones', 'M', 'Current', {'weight': 0.05})

retina.Create('GaussFilter', 'horizontal', {'sigma': 0.3, 'spaceVariantSigma': False})
retina.Connect(['L', '+', 'M'], 'horizontal', 'Current', {'weight': 0.5})

# Each bipolar cell has an excitatory channel, an inhibitory one and a leak, in mV.
membrane = {'Cm': 30, 'Rm': 2, 'E': [0, -90, -45]}
retina.Create('SingleCompartment', 'on_bipolar', membrane)
retina.Connect('L', 'on_bipolar', 'Conductance')
retina.Connect('horizontal', 'on_bipolar', 'Conductance')
retina.Create('SingleCompartment', 'off_bipolar', membrane)
retina.Connect('horizontal', 'off_bipolar', 'Conductance')
retina.Connect('L', 'off_bipolar', 'Conductance')

# Firing rates in Hz. Each cell is half-way up its sigmoid at the voltage that yellow gives it.
retina.Create('SigmoidNonLinearity', 'red_on', {'slope': 0.4, 'offset': 0.4 * -43.2, 'max': 100})
retina.Create('SigmoidNonLinearity', 'red_off', {'slope': 0.4, 'offset': 0.4 * -46.8, 'max': 100})
retina.Connect('on_bipolar', 'red_on', 'Current')
retina.Connect('off_bipolar', 'red_off', 'Current')

retina.Show('Input')
retina.Show('red_on')
retina.Show('red_off')
retina.Multimeter('temporal', 'red', 'Input', {'x': 32, 'y': 24})
retina.Multimeter('temporal', 'ON cell', 'red_on', {'x': 32, 'y': 24, 'unit': 'Hz'})
retina.Multimeter('temporal', 'OFF cell', 'red_off', {'x': 32, 'y': 24, 'unit': 'Hz'})
retina.Multimeter('harmonics', 'ON harmonics', 'red_on', {'x': 32, 'y': 24, 'unit': 'Hz', 'frequency': 2, 'startTime': 500})
