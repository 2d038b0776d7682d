title: Chladni's figures
description: Sand on a vibrating free plate gathers on the lines where these modes are zero.
source: Chladni (1787); the lowest frequencies are those of Shu and Chen (1999), table 9
parameters:
  ratio: { value: 1, min: 0.5, max: 2 }
  nu: { value: 0.3, min: 0, max: 0.49 }
plate:
  size: [1, 1/ratio]
  edges: FFFF
  poisson: nu
  modes: 24
grid: { points: 17 }
