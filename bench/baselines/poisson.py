"""Poisson's equation on the 5-point matrix, by SciPy's sparse direct solver.

Takes the points along each axis. Prints, for SuperLU's default ordering and for its
symmetric one, the seconds from the first array to the solution, and the largest error.
"""
import json
import sys
import time

import numpy as np
from scipy import sparse
from scipy.sparse.linalg import splu

POINTS = int(sys.argv[1])


def run(**options):
    began = time.perf_counter()
    x = np.linspace(0, 1, POINTS)
    exact = np.exp(x)[None, :] * np.sin(2 * x + 1)[:, None]
    right = 3 * exact[1:-1, 1:-1] * x[1] ** 2
    right[0] += exact[0, 1:-1]
    right[-1] += exact[-1, 1:-1]
    right[:, 0] += exact[1:-1, 0]
    right[:, -1] += exact[1:-1, -1]
    line = sparse.diags([-1.0, 2.0, -1.0], [-1, 0, 1], shape=(POINTS - 2, POINTS - 2))
    u = splu(sparse.kronsum(line, line, format="csc"), **options).solve(right.ravel())
    seconds = time.perf_counter() - began
    return {"seconds": seconds, "error": np.abs(u - exact[1:-1, 1:-1].ravel()).max()}


symmetric = {"permc_spec": "MMD_AT_PLUS_A", "diag_pivot_thresh": 0, "options": {"SymmetricMode": True}}
print(json.dumps([run(), run(**symmetric)]))
