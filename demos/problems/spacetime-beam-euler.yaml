title: Forced beam in space and time
description: One linear solve gives the whole history of a beam that starts from rest.
source: Wu, Liu and Wang (2003), tables 2 and 3
parameters: { EI: 4.7726e7, rho: 420, Q: 1e7, L: 10, p: 2*pi/0.28335, zeta: 0 }
define:
  m: rho*(1 + zeta*pi^2)
  omega: (pi/L)^2*sqrt(EI/m)
domain: { x: [0, L], t: [0, 0.25] }
equations:
  - EI*w_xxxx + rho*(w_tt - zeta*L^2*w_xxtt) = Q*sin(pi*x/L)*sin(p*t)
initial: [w = 0, w_t = 0]
boundary:
  all: [w = 0, w_xx = 0]
exact:
  - w = Q/m*sin(pi*x/L)*(sin(p*t) - p/omega*sin(omega*t))/(omega^2 - p^2)
outputs: { moment: EI*w_xx }
grid: { points: [13, 22] }
