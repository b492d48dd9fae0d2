# A camera frame as a human eye's cones, parvo cells and magno cells have it, one step for each frame.
# Try: retina human_fovea.py --input photo.jpg --set fov=60

fov = 74  # The camera's horizontal field of view, in degrees.

retina.TempStep(1000 / 30)
retina.NRepetitions(1)
retina.SimTime(1)  # A still picture takes one step. With --input, a video plays to its end.
retina.Input('sequence', '../input_sequences/moving_shapes/', {'timing': 'exact'})

retina.Create('ConeMosaic', 'cones', {'fov': fov})
retina.Create('MidgetCells', 'parvo')
retina.Create('ParasolCells', 'magno')
retina.Connect('cones', 'parvo', 'Current', {'delay': 0})
retina.Connect('cones', 'magno', 'Current', {'delay': 0})

retina.Show('cones')
retina.Show('parvo')
retina.Show('magno')
retina.Multimeter('matrix', 'cones', 'cones', {'type': 'uint8'})
retina.Multimeter('matrix', 'parvo', 'parvo', {'type': 'uint8'})
retina.Multimeter('matrix', 'magno', 'magno', {'type': 'uint8'})
