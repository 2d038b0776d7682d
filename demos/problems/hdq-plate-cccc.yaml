title: Clamped plate by harmonic weights
description: The lowest eigenvalue of the square is the square of 35.985.
source: Shu and Xue (1997), table 2
parameters:
  ratio: { value: 1, min: 0.4, max: 2.5 }
domain: { x: [0, 1], y: [0, 1/ratio] }
equations:
  - w_xxxx + 2*w_xxyy + w_yyyy = lambda*w
boundary:
  all: [w = 0, w_n = 0]
eigenvalue: { name: lambda, count: 5 }
grid: { points: 15, basis: harmonic }
