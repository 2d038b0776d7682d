title: A clap in a hard-walled room
description: A pulse of 20 Pa on atmospheric pressure spreads and meets the nearest walls.
parameters:
  c: 343 # m/s
  patm: 101325 # Pa
  A: 20 # Pa
  w: 0.15 # m
  xs: 1.7 # m
  ys: 1.3 # m
  Lx: 6 # m
  Ly: 4 # m
domain: { x: [0, Lx], y: [0, Ly] }
equations:
  - p_tt = c^2*lap(p)
initial:
  - p = patm + A*exp(-((x - xs)^2 + (y - ys)^2)/w^2)
  - p_t = 0
boundary: { all: [p_n = 0] }
time: { end: 8e-3 }
