title: A cash-or-nothing call two days from expiry
description: A step payoff on an index is taken back from expiry; t is in years.
parameters:
  K: 5150
  cash: 1e6
  r: 0.035 # 1/year
  sigma: 0.18 # 1/sqrt(year)
  expiry: 2/365 # year
domain: { S: [0, 20000] }
equations:
  - V_t + 0.5*sigma^2*S^2*V_SS + r*S*V_S - r*V = 0
initial: [V = cash*step(S - K)]
boundary:
  Smin: [V = 0]
  Smax: [V = cash*exp(-r*(expiry - t))]
time: { start: expiry, end: 0 }
