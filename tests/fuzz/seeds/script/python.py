import math
"""A block."""
t = max(2 ** 3 // 2 % 5, -math.sqrt(+.5e1)) * pi  # a comment
now = {'delay': 0, 'weight': t / 2}
retina.Input('sequence', 'frames' + "/", crop=(0, 0, 2, 2), timing='exact')
retina.Create(‘GaussFilter’, 'g', sigma=3 − 1); retina.InitialValue('steady')
retina.Create('CustomNonLinearity', 'n', start=[0, 1], end=[1, 2], slope=[1, 2], offset=[0, 0], exponent=[1, 2])
retina.Connect(['rods', '/', 'n'], 'g', now)
retina.Connect('g', 'n')
retina.Output('sequence', 'o', 'it\'s.inr'); retina.Connect('n', 'o')
