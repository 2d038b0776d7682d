title: Strain-gradient cantilever with a tip force
description: The curvature falls to zero in a layer of width g at the clamp.
source: Ishaquddin and Gopalakrishnan (2018), tables 3 and 4
parameters:
  g: { value: 0.1, min: 0.01, max: 0.5 }
beam:
  ends: CF
  gradient-length: g
  stations:
    - { at: 1, force: 1 }
