title: Cahn-Hilliard
description: A mixture separates into two phases, which coarsen while the mass stays and the energy falls. Move the mean towards 0.4 and restart for droplets.
source: Cahn and Hilliard (1958)
parameters:
  mean: { value: 0.05, min: -0.45, max: 0.45 }
  gamma: { value: 1, min: 0.8, max: 3 }
define:
  mu: u^3 - u - gamma*lap(u)
domain: { x: [0, 72], y: [0, 72] }
periodic: [x, y]
equations:
  - u_t = lap(mu)
initial:
  - u = mean + 0.4*(random() - 0.5)
diagnostics:
  mass: u
  energy: (u^2 - 1)^2/4 + gamma*(u_x^2 + u_y^2)/2
seed: 1
grid: { points: 96, basis: quintic }
time: { end: 60, tolerance: 1e-2 }
