# right: u(0.45) = 1 and u(0.55) = 0, each within 0.01, with no overshoot; from: closed form
domain: { x: [-1, 1] }
equations: [u_t + dx(u^2/2) = 0]
initial: [u = step(-x)]
boundary: { xmin: [u = 1] }
time: { end: 1 }
grid: { basis: weno }
