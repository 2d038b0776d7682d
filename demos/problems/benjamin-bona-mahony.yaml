title: Benjamin-Bona-Mahony waves
description: A hump of water sorts itself into solitary waves, the tallest in front. Make it wider or higher and restart for more of them.
source: Benjamin, Bona and Mahony (1972)
parameters:
  height: { value: 2, min: 0.5, max: 3 }
  width: { value: 10, min: 3, max: 15 }
domain: { x: [-50, 150] }
periodic: [x]
equations:
  - u_t + u_x + u*u_x - u_xxt = 0
initial:
  - u = height*exp(-(x/width)^2)
diagnostics:
  mass: u
  momentum: u^2 + u_x^2
  energy: u^3 + 3*u^2
grid: { points: 512, basis: quintic }
time: { end: 60 }
