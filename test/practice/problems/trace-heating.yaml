title: Frost protection of a pipe
description: A heating tape cuts out wherever the pipe reaches its set point, between two cold flanges.
parameters:
  C: 3800 # J/(m K)
  kA: 0.05 # W m/K
  U: 0.4 # W/(m K)
  q: 30 # W/m
  Ta: 253.15 # K
  Tset: 278.15 # K
  L: 6 # m
domain: { x: [0, L] }
equations:
  - C*T_t = kA*T_xx - U*(T - Ta) + q*step(Tset - T)
initial: [T = Ta]
boundary: { all: [T = Ta] }
time: { end: 24*3600 }
