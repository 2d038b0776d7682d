title: Which equations the conditions replace
description: The second condition at each end of a clamped beam replaces the equation at a node of your choice.
source: Shu and Chen (1999), tables 3 to 6
parameters: { row: 2 }
domain: { x: [0, 1] }
equations:
  - w_xxxx = lambda*w
boundary:
  xmin: [w = 0, w_x = 0]
  xmax: [w = 0, w_x = 0]
eigenvalue: { name: lambda, count: 5 }
grid: 
  points: 15
  nodes: { name: stretched, alpha: 0.8 }
  replace: [1, row, -row, -1]
