title: Burgers-Huxley, unit coefficients
description: A short piece of a very wide front, with its speed corrected.
source: Singh, Arora and Singh (2016)
parameters:
  alpha: 1
  beta: 1
  gamma: 1e-3
  delta: 1
  sigma: 1 # -1 gives the paper's speed, which does not solve the equation
define:
  s: sqrt(alpha^2 + 4*beta*(1 + delta))
  k: gamma*delta*(s - alpha)/(4*(1 + delta))
  c: alpha*gamma/(1 + delta) + (1 + delta - gamma)*(alpha + sigma*s)/(2*(1 + delta))
domain: { x: [0, 1] }
equations:
  - u_t = u_xx - alpha*u^delta*u_x + beta*u*(1 - u^delta)*(u^delta - gamma)
exact:
  - u = (gamma/2*(1 + tanh(k*(x - c*t))))^(1/delta)
initial: exact
boundary: { all: exact }
grid: { points: 11, basis: modified-cubic }
time: { end: 1, step: 1e-3, scheme: ssp-rk43 }
