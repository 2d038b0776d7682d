title: Strain-gradient cantilever plate
description: A plate twice as wide as long is clamped on one long edge and loaded uniformly.
source: Ishaquddin and Gopalakrishnan (2018), tables 5 and 9
parameters:
  g: { value: 0.1, min: 0.01, max: 0.5 }
plate:
  size: [1, 2]
  edges: CFFF
  gradient-length: g
  load: 1
grid: { points: 17 }
