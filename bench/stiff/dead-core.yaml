# A half-order reaction uses up all that diffuses in, and leaves a dead core
domain: { x: [0, 1] }
equations: [u_t = u_xx - 48*u^0.5]
initial: [u = 0]
boundary: {xmin: u = 1, xmax: u_x = 0}
time: {end: 2}
