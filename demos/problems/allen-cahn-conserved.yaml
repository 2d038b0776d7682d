title: Conserved Allen-Cahn
description: Two phases separate, and an integral term keeps the amount of each. So large drops grow as small ones vanish, however far apart they are.
source: Rubinstein and Sternberg (1992)
parameters:
  mean: { value: -0.25, min: -0.4, max: 0.4 }
define:
  f: u - u^3
domain: { x: [0, 120], y: [0, 120] }
periodic: [x, y]
equations:
  - u_t = lap(u) + f - integral(f)/integral(1)
initial:
  - u = mean + 1.5*(random() - 0.5)
outputs:
  pressure: -integral(f)/integral(1)
diagnostics:
  mass: u
  energy: (u^2 - 1)^2/4 + (u_x^2 + u_y^2)/2
seed: 1
grid: { points: 160 }
time: { end: 150, scheme: rkc2, tolerance: 1e-2 }
