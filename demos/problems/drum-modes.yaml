title: A drum's modes
description: The tones of a round membrane. Each eigenvalue is the square of a zero of a Bessel function.
parameters:
  # The skin is heavier by this much at the centre, as a tabla's is.
  loading: { value: 0, min: 0, max: 8 }
coordinates: polar
domain: { r: [0, 1], theta: [0, 2*pi] }
periodic: [theta]
equations:
  - -lap(w) = lambda*(1 + loading*exp(-6*r^2))*w
boundary:
  rmax: w = 0
eigenvalue: { name: lambda, count: 15 }
grid: { points: [17, 16] }
