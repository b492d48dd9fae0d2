# The adapting primate cone of van Hateren (J. Vision 5(4), 2005). Light hyperpolarises it, and its
# response to a fixed increment shrinks as the background rises.
# Try: retina primate_cone.py --set background=1000

background = 100  # trolands
increment = 100

retina.TempStep(0.1)
retina.SimTime(500)
retina.InitialValue('steady')
retina.Input('impulse', {
    'width': 1, 'height': 1, 'offset': background, 'amplitude': increment, 'start': 50, 'stop': 250,
})

# The filters are fast, so only the two feedback links keep their step of delay.
now = {'delay': 0}

# Light speeds up the hydrolysis of cGMP, at the rate beta.
retina.Create('LinearFilter', 'opsin', {'type': 'Exp', 'tau': 0.49})
retina.Create('LinearFilter', 'phosphodiesterase', {'type': 'Exp', 'tau': 16.8})
retina.Create('StaticNonLinearity', 'beta', {'slope': 1.63e-4, 'offset': 2.8e-3})
retina.Connect('red_channel', 'opsin', 'Current')
retina.Connect('opsin', 'phosphodiesterase', 'Current', now)
retina.Connect('phosphodiesterase', 'beta', 'Current', now)

# dX/dt = alpha - beta X is cGMP, and the outer segment's current. Calcium slows its synthesis.
retina.Create('SingleCompartment', 'X', {'Cm': 1, 'E': 0})
retina.Create('LinearFilter', 'calcium', {'type': 'Exp', 'tau': 2.89})
retina.Create('StaticNonLinearity', 'binding', {'slope': 0.0908, 'exponent': 4})
retina.Create('StaticNonLinearity', 'alpha', {'offset': 1, 'exponent': -1})
retina.Connect('beta', 'X', 'Conductance', now)
retina.Connect('X', 'calcium', 'Current', now)
retina.Connect('calcium', 'binding', 'Current', now)
retina.Connect('binding', 'alpha', 'Current', now)
retina.Connect('alpha', 'X', 'Current')

# The inner segment's voltage V, in mV, is that current over a conductance g that V opens.
retina.Create('LinearFilter', 'V', {'type': 'Exp', 'tau': 4})
retina.Create('StaticNonLinearity', 'opening', {'slope': 0.0709, 'exponent': 0.678, 'exponent_on': 'input'})
retina.Create('LinearFilter', 'g', {'type': 'Exp', 'tau': 56.9})
retina.Connect(['X', '/', 'g'], 'V', 'Current', now)
retina.Connect('V', 'opening', 'Current')
retina.Connect('opening', 'g', 'Current', now)

retina.Multimeter('temporal', 'voltage', 'V', {'x': 0, 'y': 0, 'unit': 'mV'})
retina.Multimeter('temporal', 'cGMP', 'X', {'x': 0, 'y': 0})
