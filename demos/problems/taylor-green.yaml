title: Taylor-Green vortex
description: A periodic array of vortices decays without changing shape. The pressure follows from continuity.
source: Taylor and Green (1937)
parameters:
  nu: { value: 0.05, min: 0.01, max: 0.5 }
domain: { x: [0, 2*pi], y: [0, 2*pi] }
periodic: [x, y]
equations:
  - u_t + u*u_x + v*u_y = -p_x + nu*lap(u)
  - v_t + u*v_x + v*v_y = -p_y + nu*lap(v)
  - u_x + v_y = 0
exact:
  - u = exp(-2*nu*t)*sin(x)*cos(y)
  - v = -exp(-2*nu*t)*cos(x)*sin(y)
  - p = exp(-4*nu*t)*(cos(2*x) + cos(2*y))/4
initial: exact
grid: { points: 32 }
time: { end: 2 }
