# Object motion sensitivity (Olveczky, Baccus and Meister, Nature 423, 2003). A grating jitters as
# under fixational eye movements. For 3 s it moves as a whole, and the cell at the centre is nearly
# silent; then the central disc moves on its own, and the cell fires.

retina.TempStep(2)
retina.SimTime(6000)
retina.InitialValue('steady')
retina.Input('fixationalMovGrating', {
    'width': 64, 'height': 64, 'Lum': 128, 'Contr': 0.8, 'spatial_period': 16, 'circle_radius': 10,
    'jitter_period': 100, 'step_size': 2, 'type1': 1, 'switch': 3000, 'type2': 0,
})

inhibition = 1.3
uniform = {'spaceVariantSigma': False}

# Bipolar cells are small, transient and rectified, so each one signals motion in any direction.
retina.Create('GaussFilter', 'cone', {'sigma': 1}, uniform)
retina.Create('LinearFilter', 'fast', {'type': 'Gamma', 'tau': 10, 'n': 2})
retina.Create('LinearFilter', 'slow', {'type': 'Gamma', 'tau': 20, 'n': 2})
retina.Create('StaticNonLinearity', 'bipolar', {'threshold': 0})
retina.Connect('L_cones', 'cone', 'Current')
retina.Connect('cone', 'fast', 'Current')
retina.Connect('cone', 'slow', 'Current')
retina.Connect(['slow', '-', 'fast'], 'bipolar', 'Current')

# The ganglion cell pools nearby bipolar cells, and a wide amacrine cell pools the background. When
# both move together, excitation and inhibition arrive together and cancel.
retina.Create('GaussFilter', 'excitation', {'sigma': 6}, uniform)
retina.Create('GaussFilter', 'amacrine', {'sigma': 18}, uniform)
retina.Create('SingleCompartment', 'membrane', {'tau': 5})
retina.Create('StaticNonLinearity', 'ganglion', {'slope': 20, 'threshold': 0})
retina.Connect('bipolar', 'excitation', 'Current')
retina.Connect('bipolar', 'amacrine', 'Current')
retina.Connect('excitation', 'membrane', 'Current')
retina.Connect('amacrine', 'membrane', 'Current', {'weight': -inhibition})
retina.Connect('membrane', 'ganglion', 'Current')

retina.Show('Input')
retina.Show('bipolar')
retina.Show('ganglion')
retina.Multimeter('temporal', 'rate', 'ganglion', {'x': 32, 'y': 32, 'unit': 'Hz'})

# Poisson spikes from eight cells on the middle row of the disc.
retina.Output('spikes', 'Output_spikes', {'Spike_dist_shape': 1, 'First_inp_ind': 32 * 64 + 28, 'Total_inputs': 8})
retina.Connect('ganglion', 'Output_spikes', 'Current')
