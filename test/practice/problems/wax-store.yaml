title: Melting of a paraffin heat store
description: Latent heat, entered as a narrow peak in the heat capacity, makes a slow melting front.
parameters:
  k: 0.2 # W/(m K)
  rho: 800 # kg/m3
  cp: 2000 # J/(kg K)
  Lf: 200e3 # J/kg
  Tm: 301.15 # K
  dT: 1 # K
  T0: 293.15 # K
  Tw: 333.15 # K
  h: 500 # W/(m2 K)
  L: 0.05 # m
define:
  capp: cp + Lf/(dT*sqrt(pi))*exp(-((T - Tm)/dT)^2)
domain: { x: [0, L] }
equations:
  - rho*capp*T_t = k*T_xx
initial: [T = T0]
boundary:
  xmin: [-k*T_x = h*(Tw - T)]
  xmax: [T_x = 0]
time: { end: 3600 }
