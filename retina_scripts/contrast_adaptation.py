# One cell under flicker whose contrast steps up at 10 s. Shunting feedback lowers its gain and speeds
# it up at once. Its mean rate jumps, and then sinks over seconds as the synapse adapts.

retina.TempStep(2)
retina.SimTime(30000)
retina.NumTrials(20)
retina.Input('whiteNoise', {
    'width': 1, 'height': 1, 'mean': 0.5, 'period': 2,
    'contrast1': 0.05, 'switch': 10000, 'contrast2': 0.35,
})

# The outer retina is a band-pass filter.
retina.Create('LinearFilter', 'cone', {'type': 'Gamma', 'tau': 40, 'n': 5, 'initial': 'steady'})
retina.Create('LinearFilter', 'horizontal', {'type': 'Gamma', 'tau': 60, 'n': 3, 'initial': 'steady'})
retina.Connect('L_cones', 'cone', 'Current')
retina.Connect('cone', 'horizontal', 'Current')

# The bipolar cell's own energy opens a conductance, which shortens its time constant.
retina.Create('SingleCompartment', 'bipolar', {'Cm': 80, 'Rm': 1, 'E': [0, 0]})
retina.Create('StaticNonLinearity', 'energy', {'slope': 1.2, 'exponent': 2})
retina.Create('LinearFilter', 'amacrine', {'type': 'Exp', 'tau': 200})
retina.Connect(['cone', '-', 'horizontal'], 'bipolar', 'Current')
retina.Connect('bipolar', 'energy', 'Current')
retina.Connect('energy', 'amacrine', 'Current')
retina.Connect('amacrine', 'bipolar', 'Conductance')

# The synapse's offset follows the size of its input, with a gain that adapts over 4 s.
retina.Create('ShortTermPlasticity', 'synapse', {'kf': 0.002, 'kd': 0.3, 'tau': 4000, 'initial': 1})
retina.Connect('bipolar', 'synapse', 'Current')

retina.Create('StaticNonLinearity', 'ganglion', {'slope': 10, 'threshold': 0})
retina.Connect('synapse', 'ganglion', 'Current')

cell = {'x': 0, 'y': 0, 'unit': 'Hz'}
retina.Multimeter('temporal', 'rate', 'ganglion', cell)

windows = {'segment': 1000, 'interval': 10, 'rangePlot': 400}
retina.Multimeter('Linear-Nonlinear', 'low contrast', 'ganglion', cell, windows, {'start': 2000, 'stop': 9000})
retina.Multimeter('Linear-Nonlinear', 'high contrast', 'ganglion', cell, windows, {'start': 20000, 'stop': 29000})
