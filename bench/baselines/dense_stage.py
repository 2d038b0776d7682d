"""Prints the seconds of one dense DQ Brusselator stage at 512², in float64 and in float32."""
import time

import numpy as np

N = 512
for kind in (np.float64, np.float32):
    weights, u, v, u0, v0 = np.random.default_rng(0).random((5, N, N)).astype(kind)
    best = float("inf")
    for _ in range(10):
        began = time.perf_counter()
        reaction = u * u * v - 9 * u
        new_u = u + 0.5 * (u0 - u) + 1e-3 * (3 + reaction - u + weights @ u + u @ weights.T)
        new_v = v + 0.5 * (v0 - v) + 1e-3 * (8 * (weights @ v + v @ weights.T) - reaction)
        best = min(best, time.perf_counter() - began)
    print(best)
