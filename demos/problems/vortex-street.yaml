title: Vortex street
description: Vortices leave each side of a cylinder in turn, and drift down a channel.
source: Schäfer and Turek (1996)
parameters:
  U: { value: 1.5, min: 0.3, max: 2 }
  nu: 0.001
define:
  inflow: 4*U*y*(0.41 - y)/0.41^2
domain: { x: [0, 2.2], y: [0, 0.41] }
shape:
  cylinder: (x - 0.2)^2 + (y - 0.2)^2 > 0.05^2
equations:
  - u_t + u*u_x + v*u_y = -p_x + nu*lap(u)
  - v_t + u*v_x + v*v_y = -p_y + nu*lap(v)
  - u_x + v_y = 0
initial: [u = inflow, v = 0]
boundary:
  all: [u = 0, v = 0]
  xmin: [u = inflow, v = 0]
  xmax: p = 0
outputs:
  omega: v_x - u_y
grid: { points: [269, 51] }
time: { end: 4, tolerance: 1e-3 }
