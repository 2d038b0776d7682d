title: Onset of convection
description: A layer heated from below, between rigid plates. Rolls decay below Ra = 1707.76 and grow above it. theta is the departure from conduction.
source: Chandrasekhar (1961)
parameters:
  Ra: { value: 1725, min: 1500, max: 2500 }
  Pr: 1
  k: 3.117
domain: { x: [0, 2*pi/k], y: [0, 1] }
periodic: [x]
equations:
  - theta_t + u*theta_x + v*theta_y = v + lap(theta)
  - u_t + u*u_x + v*u_y = -p_x + Pr*lap(u)
  - v_t + u*v_x + v*v_y = -p_y + Pr*lap(v) + Ra*Pr*theta
  - u_x + v_y = 0
initial: [theta = 1e-4*cos(k*x)*sin(pi*y), u = 0, v = 0]
boundary:
  all: [u = 0, v = 0, theta = 0]
diagnostics:
  energy: (u^2 + v^2)/2
grid: { points: [16, 21] }
time: { end: 2 }
