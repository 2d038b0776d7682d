title: Sine-Gordon, travelling kink
description: A full turn of the field moves at the speed c.
source: Shukla, Tamsir and Srivastava (about 2014)
parameters:
  c: { value: 0.5, min: -0.9, max: 0.9 }
domain: { x: [-3, 3] }
equations:
  - u_tt = u_xx - sin(u)
exact:
  - u = 4*atan(exp((x - c*t)/sqrt(1 - c^2)))
initial: exact
boundary: { all: exact }
grid: { points: 151, basis: modified-cubic }
time: { end: 1, step: 1e-4, scheme: ssp-rk54 }
