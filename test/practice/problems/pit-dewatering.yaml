title: Dewatering of a pit beside a river
description: A pit 20 m square is pumped for a month in a valley aquifer 2 km across.
parameters:
  T: 4e-3 # m2/s
  S: 0.05
  Q: 0.03 # m3/s
  side: 20 # m
  xp: 310 # m
  yp: 700 # m
  Lx: 2000 # m
  Ly: 1500 # m
  h0: 212 # m
define:
  pit: step(side/2 - abs(x - xp))*step(side/2 - abs(y - yp))
domain: { x: [0, Lx], y: [0, Ly] }
equations:
  - S*h_t = div(T*grad(h)) - Q/side^2*pit
initial: [h = h0]
boundary:
  all: [h_n = 0]
  xmin: [h = h0]
time: { end: 30*86400 }
