title: Carrier decay in a silicon wafer
description: A green laser pulse of nanoseconds makes carriers in the top micrometre, which spread and recombine.
parameters:
  D: 2.8e-3 # m2/s
  tau: 50e-6 # s
  S: 10 # m/s
  W: 300e-6 # m
  alpha: 1e6 # 1/m
  photons: 1e16 # 1/m2
  t0: 1e-6 # s
  fwhm: 10e-9 # s
define:
  G: photons*alpha*exp(-alpha*x)*2*sqrt(ln(2)/pi)/fwhm*exp(-4*ln(2)*(t - t0)^2/fwhm^2)
domain: { x: [0, W] }
equations:
  - n_t = D*n_xx - n/tau + G
initial: [n = 0]
boundary:
  xmin: [D*n_x = S*n]
  xmax: [-D*n_x = S*n]
time: { end: 3e-6 }
