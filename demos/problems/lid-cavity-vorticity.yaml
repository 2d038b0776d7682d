title: Lid-driven cavity in vorticity
description: The same flow in vorticity and stream function. Each wall gives psi two conditions, and omega none.
source: Botella and Peyret (1998)
parameters:
  Re: { value: 1000, min: 100, max: 2000 }
domain: { x: [0, 1], y: [0, 1] }
equations:
  - omega_t + u*omega_x + v*omega_y = lap(omega)/Re
  - lap(psi) = -omega
  - u = psi_y
  - v = -psi_x
initial: [omega = 0]
boundary:
  all: [psi = 0, psi_n = 0]
  ymax: [psi = 0, u = 1]
grid: { points: 129 }
time: { end: 80 }
