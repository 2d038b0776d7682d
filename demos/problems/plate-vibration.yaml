title: A vibrating plate
description: A dent in a simply supported plate is let go, and its short waves outrun the long ones. Move the dent and restart, or add damping.
parameters:
  x0: { value: 0, min: -3, max: 3 }
  width: { value: 1.2, min: 1.1, max: 2 }
  damping: { value: 0, min: 0, max: 2 }
domain: { x: [-8, 8], y: [-8, 8] }
equations:
  - w_tt + damping*w_t = -lap(lap(w))
initial:
  - w = exp(-((x - x0)^2 + y^2)/width^2)
  - w_t = 0
boundary:
  all: [w = 0, w_nn = 0]
diagnostics:
  energy: (w_t^2 + lap(w)^2)/2
grid: { points: 65, basis: quintic }
time: { end: 3, tolerance: 1e-3 }
