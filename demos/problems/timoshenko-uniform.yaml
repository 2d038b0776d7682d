title: Uniform Timoshenko cantilever
description: Shear and rotary inertia lower the fifth frequency by almost a half.
source: Chen (2002), table 1
parameters: { E: 8/3, G: 1, kappa: 2/3, b: 0.57735027, rho: 0.02/3, h: 0.17320508 }
beam:
  theory: timoshenko
  ends: CF
  EI: E*b*h^3/12
  GA: kappa*G*b*h
  mass: rho*b*h
  rotary-inertia: rho*b*h^3/12
  modes: 5
grid: { points: 17, elements: 2 }
