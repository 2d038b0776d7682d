title: Convection
description: Plumes rise from a hot floor and fall from a cold ceiling. Time is in units of free fall.
source: Rayleigh (1916)
parameters:
  Ra: { value: 3e5, min: 2e3, max: 1e6 }
  Pr: { value: 1, min: 0.5, max: 7 }
  nu: sqrt(Pr/Ra)
  kappa: nu/Pr
domain: { x: [0, 2], y: [0, 1] }
periodic: [x]
equations:
  - T_t + u*T_x + v*T_y = kappa*lap(T)
  - u_t + u*u_x + v*u_y = -p_x + nu*lap(u)
  - v_t + u*v_x + v*v_y = -p_y + nu*lap(v) + T
  - u_x + v_y = 0
initial:
  - T = -0.5*tanh(2.5*(2*y - 1)^3)/tanh(2.5) + 0.05*sin(pi*y)*(cos(3*pi*x) + sin(2*pi*x + 1))
  - u = 0
  - v = 0
boundary:
  all: [u = 0, v = 0]
  ymin: T = 0.5
  ymax: T = -0.5
diagnostics:
  Nusselt: (v*T/kappa - T_y)/2
grid: { points: [128, 65] }
time: { end: 30 }
