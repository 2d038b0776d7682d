title: Sine-Gordon, kink and antikink
description: A pair with just enough energy to part.
source: Shukla, Tamsir and Srivastava (about 2014)
domain: { x: [-1, 1] }
equations:
  - u_tt = u_xx - sin(u)
exact:
  - u = 4*atan(t*sech(x))
initial: exact
boundary: { all: exact }
grid: { points: 51, basis: modified-cubic }
time: { end: 1, step: 1e-4, scheme: ssp-rk54 }
