# Michaelis-Menten uptake with a tiny constant
domain: { x: [0, 1] }
equations: [c_t = c_xx - 8*c/(1e-6 + c)]
initial: [c = 1]
boundary: {xmin: c = 1, xmax: c_x = 0}
time: {end: 2}
