title: Stripes on a fish
description: A Turing pattern grows inside the dark part of a picture.
parameters:
  A: { value: 7.6, min: 6.6, max: 9 }
  B: { value: 4.3, min: 3.6, max: 4.8 }
domain: { x: [-32, 32], y: [-20, 20] }
shape: { skin: picture < 0.5 }
equations:
  - u_t = B + u^2*v - (A + 1)*u + lap(u)
  - v_t = A*u - u^2*v + 8*lap(v)
initial:
  - u = B + 0.2*cos(1.2*x) + random() - 0.5
  - v = A/B
boundary:
  skin: [u_n = 0, v_n = 0]
seed: 1
grid: { points: [161, 101] }
time: { end: 20, tolerance: 1e-3 }
# The name of a PNG file serves too. The playground takes a file that is dropped on it.
data:
  picture: >-
    data:image/png;base64,
    iVBORw0KGgoAAAANSUhEUgAAAMAAAAB4AgAAAADLnrpiAAACtklEQVR42uWYu5GcQBCGf3ardAbGenIJgRCOIJSH
    QlhCOEcZnKOToRBIgRAwVoZ8DPZqAbHLDPPsoVt1ljQeVf3NdE8/6B7MwoV/HHh/kwGvwGcJ8IJlnfnA5S6Pgg1c
    H/J4YgPVChy5wKoQcGACUyUEOiXPVWk7gGt0r+WR84B6A04sYNjkUbKA1gCs0JiMPFjB1xl5zw3TjxhgH5D7WzUR
    wDrAs3nZ6jkE7AOWDb2tihB4AWlCdfcLiDCNmDAiAvyy5T0Tugjw6sh7JtQh4Mln4W24wMWV92we1qKAIO+pE7oA
    qH0AYcyXFtAH8k6srg61PG3SMu6HUW2BxAGOEb26aHiVy12Fn1UmvIeYvH2xtToSYVrGzdYbIBLUMbNHXdeQ0sgy
    e9A8khoBX508PGmA0sjo1Op4R1Ijo1OlHK2AjgRUEk1bgoD2ml2/h+04mDsjVmNUOGrgESefvseBwoR+roF6dWpN
    mj0ZFvozI00vtuQtFTAo/YjLzX6+V8YcaIuW27ghvTJd7mtl0LgDHBUwgQnkCrhxgUIBPRd4VkALptFnBdQ6+/od
    oFHA9tnuAOovOm1xXDHcsABa8+wLeMAA5vproOcCEAONUCXtuBsbUKExsoHCddz+yp1YYqyjE61cR2A/SIMiwEg0
    r8xUu4p4hazbv0y3VF4hLcapi42W+wuEP5RpLwmCX1Yr/SnSZhO/XdJs8sc+SFsHyttkc0JEYKL9ETdY8hZO3CTG
    jihTbWjMF02y0ZW30kHQZjvNunwckA8c8/y7opr1+EizHPz2jZqBokPT48GkIgbFigDM/R5mxuDnZOzMGC2dpvHM
    GV7t+bLkjMd2xp64rz861p/Yz0Ut9Q5CAUMsmjivP3ygkwJTLF6TT16tFBiFKq1WZBLg7ryD6GHwGnu1+9Cnx//z
    gfZjgD8VtKBKLnm8+QAAAABJRU5ErkJggg==
