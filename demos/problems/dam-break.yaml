title: Dam break
description: Shallow water between two walls, in metres and seconds. A bore runs downstream.
source: Stoker (1957)
parameters: { g: 9.81, upstream: 2, downstream: 0.5 }
domain: { x: [-50, 50] }
equations:
  - h_t + dx(q) = 0
  - q_t + dx(q^2/h + g*h^2/2) = 0
initial:
  - h = downstream + (upstream - downstream)*step(-x)
  - q = 0
boundary: { all: [q = 0] }
diagnostics: { volume: h }
grid: { points: 200, basis: weno }
time: { end: 8 }
