title: Burgers-Huxley, a whole front
description: A front steep enough to test the weights.
source: The equation of Singh, Arora and Singh (2016), with our own setting
parameters:
  alpha: 1
  beta: 1
  gamma: 0.5
  delta: 2
define:
  s: sqrt(alpha^2 + 4*beta*(1 + delta))
  k: gamma*delta*(s - alpha)/(4*(1 + delta))
  c: alpha*gamma/(1 + delta) + (1 + delta - gamma)*(alpha + s)/(2*(1 + delta))
domain: { x: [-20, 20] }
equations:
  - u_t = u_xx - alpha*u^delta*u_x + beta*u*(1 - u^delta)*(u^delta - gamma)
exact:
  - u = (gamma/2*(1 + tanh(k*(x - c*t))))^(1/delta)
initial: exact
boundary: { all: exact }
grid: { points: 81, basis: modified-cubic }
time: { end: 2, step: 0.01, scheme: ssp-rk43 }
