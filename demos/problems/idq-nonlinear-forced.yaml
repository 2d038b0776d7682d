title: Forced nonlinear beam by time elements
description: A hundred elements in time follow twenty periods of a force at mid-span.
source: Tomasiello (2007), section 7, with our own load position and start from rest
parameters: { sigma: 0.09, omega: 300 }
domain: { x: [0, 1], t: [0, 40*pi/omega] }
loads:
  f: { x: 0.5 }
equations:
  - w_tt + w_xxxx + sigma*w_xx + 100.01*w^3 = f*cos(omega*t)
initial: [w = 0, w_t = 0]
boundary:
  all: [w = 0, w_xx = 0]
grid:
  points: [8, 6]
  nodes: gegenbauer
  elements: 100
  replace: { t: [1, -1] }
