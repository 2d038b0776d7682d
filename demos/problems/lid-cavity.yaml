title: Lid-driven cavity
description: A sliding lid winds the fluid in a box into one large vortex, in velocity and pressure.
source: Botella and Peyret (1998)
parameters:
  Re: { value: 1000, min: 100, max: 2000 }
domain: { x: [0, 1], y: [0, 1] }
equations:
  - u_t + u*u_x + v*u_y = -p_x + lap(u)/Re
  - v_t + u*v_x + v*v_y = -p_y + lap(v)/Re
  - u_x + v_y = 0
initial: [u = 0, v = 0]
boundary:
  all: [u = 0, v = 0]
  ymax: [u = 1, v = 0]
outputs:
  omega: v_x - u_y
grid: { points: 129 }
time: { end: 80 }
