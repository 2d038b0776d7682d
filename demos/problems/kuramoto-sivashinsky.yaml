title: Kuramoto-Sivashinsky chaos
description: A smooth wave steepens into cells that split and merge without ever repeating. Raise nu for fewer cells, or add dispersion to line them up.
source: The initial wave is that of Kassam and Trefethen (2005), with a ripple that breaks its symmetry
parameters:
  nu: { value: 1, min: 0.8, max: 4 }
  dispersion: { value: 0, min: 0, max: 0.6 }
domain: { x: [0, 32*pi] }
periodic: [x]
equations:
  - u_t + u*u_x + u_xx + dispersion*u_xxx + nu*u_xxxx = 0
initial:
  - u = cos(x/16)*(1 + sin(x/16)) + 0.1*cos(3*x/16 + 1)
diagnostics:
  energy: u^2/2
grid: { points: 192, basis: quintic }
time: { end: 150, tolerance: 1e-3 }
