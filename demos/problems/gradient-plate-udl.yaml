title: Strain-gradient plate under a uniform load
description: The gradient length g stiffens a simply supported square.
source: Ishaquddin and Gopalakrishnan (2018), tables 5 to 8
parameters:
  g: { value: 0.1, min: 0.01, max: 0.5 }
plate:
  edges: SSSS
  gradient-length: g
  load: 1
grid: { points: 21 }
