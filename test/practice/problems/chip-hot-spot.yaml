title: A power surge in a silicon die
description: A strip 100 micrometres wide heats the top of a die 10 mm wide on a cold plate.
parameters:
  k: 140 # W/(m K)
  C: 1.65e6 # J/(m3 K)
  H: 0.5e-3 # m
  w: 100e-6 # m
  q0: 3e7 # W/m2
  tau: 0.5e-3 # s
  T0: 318.15 # K
define:
  q: q0*step(w/2 - abs(x))*t/tau*exp(1 - t/tau)
domain: { x: [-5e-3, 5e-3], y: [0, H] }
equations:
  - C*T_t = k*(T_xx + T_yy)
initial: [T = T0]
boundary:
  xmin: [T_x = 0]
  xmax: [T_x = 0]
  ymin: [T = T0]
  ymax: [k*T_y = q]
time: { end: 1.5e-3 }
