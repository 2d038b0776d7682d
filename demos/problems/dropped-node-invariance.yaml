title: A replaced node can stand anywhere
description: Moving the two nodes whose equations are replaced leaves the frequencies of a clamped beam as they are.
source: Row replacement compared with Hermite's rule
parameters:
  p: { value: 0.02, min: 0.001, max: 0.03 }
domain: { x: [0, 1] }
equations:
  - w_xxxx = lambda*w
boundary:
  xmin: [w = 0, w_x = 0]
  xmax: [w = 0, w_x = 0]
eigenvalue: { name: lambda, count: 3 }
grid: 
  nodes:
    - 0
    - p
    - (1 - cos(1*pi/8))/2
    - (1 - cos(2*pi/8))/2
    - (1 - cos(3*pi/8))/2
    - (1 - cos(4*pi/8))/2
    - (1 - cos(5*pi/8))/2
    - (1 - cos(6*pi/8))/2
    - (1 - cos(7*pi/8))/2
    - 1 - p
    - 1
