title: Stepped Timoshenko cantilever on a foundation
description: The depth steps from 0.15 to 0.2 at mid-span.
source: Chen (2002), tables 2 and 3
parameters: { E: 8/3, G: 1, kappa: 2/3, b: 0.57735027, rho: 0.02/3, k: 1 }
define:
  h: 0.15 + 0.05*step(x - 1/2)
beam:
  theory: timoshenko
  ends: CF
  EI: E*b*h^3/12
  GA: kappa*G*b*h
  mass: rho*b*h
  rotary-inertia: rho*b*h^3/12
  foundation: k
  modes: 5
