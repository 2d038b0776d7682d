title: A rail under a bogie
description: Two wheel loads bend a long rail on an elastic foundation.
parameters:
  EI: 6.4e6 # N m2
  k: 4e7 # N/m2
  P: 110e3 # N
  x1: 29.1 # m
  x2: 31.6 # m
domain: { x: [0, 60] }
equations:
  - EI*w_xxxx + k*w = P*delta(x - x1) + P*delta(x - x2)
boundary: { all: [w = 0, w_x = 0] }
