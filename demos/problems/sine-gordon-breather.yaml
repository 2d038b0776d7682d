title: Sine-Gordon, breather between two ends
description: A standing pulse swings for a period and a half, on a quarter of the published points.
source: Shukla, Tamsir and Srivastava (about 2014)
parameters:
  c: { value: 0.5, min: 0.2, max: 2 }
define:
  g: 1/sqrt(1 + c^2)
domain: { x: [-10, 10] }
equations:
  - u_tt = u_xx - sin(u)
exact:
  - u = 4*atan(sin(g*c*t)*sech(g*x)/c)
initial: exact
boundary: { all: exact }
grid: { points: 501, basis: modified-cubic }
time: { end: 20, step: 0.01, scheme: ssp-rk54 }
