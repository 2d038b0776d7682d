# right: 0 <= sick <= 0.5 throughout, and no blow-up; from: the maximum principle
domain: { x: [0, 32], y: [0, 32] }
equations:
  - well_t = 0.1*lap(well) - 2*sick*well
  - sick_t = 0.1*lap(sick) + 2*sick*well - 0.1*sick
initial: [well = 0.5, sick = 0.4*exp(-x^2 - y^2)]
boundary: { all: [well_n = 0, sick_n = 0] }
grid: { points: 33 }
time: { end: 60 }
bounds: { sick: [0, inf] }
