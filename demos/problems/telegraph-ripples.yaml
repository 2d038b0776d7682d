title: Telegraph ripples
description: Two dippers stir a damped pond, and their waves interfere.
parameters:
  alpha: { value: 0.6, min: 0, max: 4 }
  beta: { value: 0, min: 0, max: 20 }
  omega: { value: 18, min: 4, max: 30 }
  gap: { value: 0.35, min: 0, max: 0.8 }
define:
  dippers: exp(-150*((x - gap)^2 + y^2)) + exp(-150*((x + gap)^2 + y^2))
domain: { x: [-1, 1], y: [-1, 1] }
equations:
  - u_tt + 2*alpha*u_t + beta^2*u = lap(u) + 170*dippers*cos(omega*t)
initial: [u = 0, u_t = 0]
boundary:
  all: u_n = 0
grid: { points: 97 }
time: { end: 4, tolerance: 1e-3 }
