title: Spike anneal of a boron implant
description: A profile 6 nm wide diffuses only in the second or so that the wafer is near its peak temperature.
parameters:
  D0: 0.76e-4 # m2/s
  Ea: 3.46 # eV
  kB: 8.617e-5 # eV/K
  dose: 1e18 # 1/m2
  Rp: 15e-9 # m
  dRp: 6e-9 # m
  Nb: 1e21 # 1/m3
define:
  T: max(873, 1373 - 75*abs(t - 20))
  D: D0*exp(-Ea/(kB*T))
domain: { x: [0, 1e-6] }
equations:
  - N_t = D*N_xx
initial:
  - N = Nb + dose/(sqrt(2*pi)*dRp)*exp(-(x - Rp)^2/(2*dRp^2))
boundary: { all: [N_x = 0] }
time: { end: 60 }
