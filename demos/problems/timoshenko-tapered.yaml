title: Tapered Timoshenko cantilever on a foundation
description: The depth falls along a parabola to half of its value at the clamp.
source: Chen (2002), table 4
parameters: { E: 8/3, G: 1, kappa: 2/3, b: 0.57735027, rho: 0.02/3, k: 1 }
define:
  h: 0.2*(1 - x + x^2/2)
beam:
  theory: timoshenko
  ends: CF
  EI: E*b*h^3/12
  GA: kappa*G*b*h
  mass: rho*b*h
  rotary-inertia: rho*b*h^3/12
  foundation: k
  modes: 5
grid: { points: 9, nodes: uniform, elements: 6 }
