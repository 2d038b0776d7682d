title: Sine-Gordon breather
description: A kink and an antikink, bound together, swing through each other for ever. Lower the frequency and restart for a wider swing; any kick but 1 sheds ripples.
parameters:
  frequency: { value: 0.4, min: 0.15, max: 0.9 }
  kick: { value: 1, min: 0.5, max: 1.3 }
  damping: { value: 0, min: 0, max: 0.2 }
define:
  k: sqrt(1 - frequency^2)
domain: { x: [-20, 20] }
periodic: [x]
equations:
  - u_tt + damping*u_t = u_xx - sin(u)
initial:
  - u = 0
  - u_t = 4*kick*k*sech(k*x)
diagnostics:
  energy: (u_t^2 + u_x^2)/2 + 1 - cos(u)
grid: { points: 256, basis: quintic }
time: { end: 50 }
