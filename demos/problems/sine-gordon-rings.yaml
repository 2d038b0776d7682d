title: Sine-Gordon rings
description: Three ring solitons collapse, rebound and send out waves that weave through each other. Change their radius or distance and restart.
parameters:
  radius: { value: 3.5, min: 2, max: 4.5 }
  distance: { value: 7, min: 4, max: 9 }
  damping: { value: 0, min: 0, max: 0.3 }
define:
  a: x^2 + (y - distance)^2
  b: (x - sqrt(3)/2*distance)^2 + (y + distance/2)^2
  c: (x + sqrt(3)/2*distance)^2 + (y + distance/2)^2
  w: 2*radius
domain: { x: [-20, 20], y: [-20, 20] }
periodic: [x, y]
equations:
  - u_tt + damping*u_t = lap(u) - sin(u)
initial:
  - u = 4*(atan(exp((radius^2 - a)/w)) + atan(exp((radius^2 - b)/w)) + atan(exp((radius^2 - c)/w)))
  - u_t = 0
diagnostics:
  energy: (u_t^2 + u_x^2 + u_y^2)/2 + 1 - cos(u)
grid: { points: 160 }
time: { end: 18, tolerance: 1e-3 }
