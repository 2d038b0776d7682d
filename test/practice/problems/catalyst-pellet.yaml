title: A catalyst pellet limited by diffusion
description: At a Thiele modulus of 190 only a thin shell of the sphere reacts, behind a gas film.
parameters:
  De: 1e-6 # m2/s
  k: 4000 # 1/s
  km: 0.1 # m/s
  R: 3e-3 # m
  cb: 12 # mol/m3
domain: { r: [0, R] }
equations:
  - De*(c_rr + 2/r*c_r) = k*c
boundary:
  rmin: [c_r = 0]
  rmax: [De*c_r = km*(cb - c)]
