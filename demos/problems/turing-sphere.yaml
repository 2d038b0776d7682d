title: Turing spots on a sphere
description: Spots grow out of noise on a ball's surface, and pack it from pole to pole.
parameters:
  A: { value: 6, min: 4.3, max: 12 }
  B: { value: 3, min: 2, max: 5 }
  radius: { value: 10, min: 4, max: 11 }
coordinates: spherical
domain: { theta: [0, pi], phi: [0, 2*pi] }
periodic: [phi]
equations:
  - u_t = B + u^2*v - (A + 1)*u + lap(u)/radius^2
  - v_t = A*u - u^2*v + 8*lap(v)/radius^2
initial:
  - u = B + random() - 0.5
  - v = A/B
seed: 1
grid: { points: [49, 96] }
time: { end: 20, tolerance: 1e-3 }
