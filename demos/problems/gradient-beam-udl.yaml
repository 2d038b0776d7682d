title: Strain-gradient beam under a uniform load
description: The gradient length g stiffens a clamped beam.
source: Ishaquddin and Gopalakrishnan (2018), tables 1 and 2
parameters:
  g: { value: 0.1, min: 0.01, max: 0.5 }
beam:
  ends: CC
  gradient-length: g
  load: 1
