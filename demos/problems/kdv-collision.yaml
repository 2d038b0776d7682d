title: Colliding solitons
description: The tall soliton overtakes the short one, and both come out unchanged. Change a speed and restart, or add viscosity and watch the invariants fall.
source: Zabusky and Kruskal (1965)
parameters:
  fast: { value: 2, min: 1, max: 2.5 }
  slow: { value: 0.6, min: 0.3, max: 1 }
  viscosity: { value: 0, min: 0, max: 0.1 }
domain: { x: [-24, 24] }
periodic: [x]
equations:
  - u_t + 6*u*u_x + u_xxx = viscosity*u_xx
initial:
  - u = fast/2*sech(sqrt(fast)/2*(x + 15))^2 + slow/2*sech(sqrt(slow)/2*(x + 4))^2
diagnostics:
  mass: u
  momentum: u^2
  energy: u^3 - u_x^2/2
grid: { points: 192, basis: quintic }
time: { end: 15 }
