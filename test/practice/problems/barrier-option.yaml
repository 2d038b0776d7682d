title: An up-and-out call
description: The payoff is largest at the barrier, where the option dies; t is the time to expiry in years.
parameters:
  K: 100
  B: 120
  r: 0.04 # 1/year
  sigma: 0.2 # 1/sqrt(year)
domain: { S: [0, B] }
equations:
  - V_t = 0.5*sigma^2*S^2*V_SS + r*S*V_S - r*V
initial: ['V = max(S - K, 0)']
boundary:
  Smin: [V = 0]
  Smax: [V = 0]
time: { end: 1/12 }
