title: Coupled Burgers front
description: A diagonal front that steepens as Re grows.
source: Shukla, Tamsir, Srivastava and Kumar (2014), problem 4.1
parameters:
  Re: { value: 100, min: 10, max: 500 }
define:
  q: 1/(4*(1 + exp((4*y - 4*x - t)*Re/32)))
domain: { x: [0, 1], y: [0, 1] }
equations:
  - u_t + u*u_x + v*u_y = lap(u)/Re
  - v_t + u*v_x + v*v_y = lap(v)/Re
exact:
  - u = 3/4 - q
  - v = 3/4 + q
initial: exact
boundary: { all: exact }
grid: { points: 65 }
time: { end: 1 }
