title: Simply supported plate by harmonic weights
description: The modes are products of sines, so nine nodes are exact for the lowest.
source: Shu and Xue (1997), table 1
parameters:
  ratio: { value: 1, min: 0.4, max: 2.5 }
domain: { x: [0, 1], y: [0, 1/ratio] }
equations:
  - w_xxxx + 2*w_xxyy + w_yyyy = lambda*w
boundary:
  all: [w = 0, w_nn = 0]
eigenvalue: { name: lambda, count: 5 }
grid: { points: 9, basis: harmonic }
