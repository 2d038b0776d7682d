# A heater that a thermostat switches at each place
domain: { x: [0, 1] }
equations: [T_t = 1e-5*T_xx - (T-273)/3600 + 0.02*step(293 - T)]
initial: [T = 283]
boundary: {xmin: T = 273, xmax: T_x = 0}
time: {end: 86400}
