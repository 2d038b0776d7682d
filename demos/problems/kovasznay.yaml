title: Kovasznay flow
description: The steady wake behind a grid of bars, with the velocity given on every face.
source: Kovasznay (1948)
parameters:
  Re: { value: 40, min: 10, max: 100 }
  lambda: Re/2 - sqrt(Re^2/4 + 4*pi^2)
domain: { x: [-0.5, 1], y: [-0.5, 1.5] }
equations:
  - u_t + u*u_x + v*u_y = -p_x + lap(u)/Re
  - v_t + u*v_x + v*v_y = -p_y + lap(v)/Re
  - u_x + v_y = 0
exact:
  - u = 1 - exp(lambda*x)*cos(2*pi*y)
  - v = lambda*exp(lambda*x)*sin(2*pi*y)/(2*pi)
  - p = -exp(2*lambda*x)/2
initial: exact
boundary: { all: exact }
grid: { points: 41 }
time: { end: 2 }
