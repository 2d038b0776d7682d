title: End losses of a lamp filament
description: Radiation balances Joule heat in a tungsten wire, except within millimetres of its cold leads.
parameters:
  k: 110 # W/(m K)
  res: 7e-7 # ohm m
  em: 0.3
  sb: 5.67e-8 # W/(m2 K4)
  d: 50e-6 # m
  I: 0.45 # A
  Ta: 300 # K
  Tlead: 450 # K
  L: 0.3 # m
define:
  A: pi*d^2/4
domain: { x: [0, L] }
equations:
  - k*A*T_xx + I^2*res/A - em*sb*pi*d*(T^4 - Ta^4) = 0
boundary: { all: [T = Tlead] }
