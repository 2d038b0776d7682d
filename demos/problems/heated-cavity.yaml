title: Heated cavity
description: Air rises along a hot wall and sinks along a cold one. The mean heat flux is the Nusselt number. Time is in units of free fall.
source: De Vahl Davis (1983)
parameters:
  Ra: { value: 1e5, min: 1e3, max: 1e6 }
  Pr: 0.71
  nu: sqrt(Pr/Ra)
  kappa: nu/Pr
domain: { x: [0, 1], y: [0, 1] }
equations:
  - T_t + u*T_x + v*T_y = kappa*lap(T)
  - u_t + u*u_x + v*u_y = -p_x + nu*lap(u)
  - v_t + u*v_x + v*v_y = -p_y + nu*lap(v) + T
  - u_x + v_y = 0
initial: [T = 0.5 - x, u = 0, v = 0]
boundary:
  all: [u = 0, v = 0, T_n = 0]
  xmin: T = 0.5
  xmax: T = -0.5
diagnostics:
  Nusselt: u*T/kappa - T_x
grid: { points: 29, basis: polynomial }
time: { end: 100 }
