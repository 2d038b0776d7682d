"""
Three stiff patterns by ETDRK4 (Cox and Matthews, 2002) on SciPy's transforms, in float64.

For the one that is named it prints, as JSON, a reference solution, and the error and the stepping time of
runs with more and more steps. The weights are not timed.
"""
import json
import sys
import time

import numpy as np
from scipy import fft

CELLS = 256


class Periodic:
    forward = staticmethod(fft.rfft2)
    backward = staticmethod(fft.irfft2)

    def __init__(self, side):
        self.nodes = np.linspace(0, side, CELLS, endpoint=False)
        waves = 2 * np.pi / side * fft.fftfreq(CELLS, 1 / CELLS)
        self.laplacian = -np.add.outer(waves**2, waves[: CELLS // 2 + 1] ** 2)


class Insulated:
    forward = staticmethod(lambda values: fft.dctn(values, type=1))
    backward = staticmethod(lambda modes: fft.idctn(modes, type=1))

    def __init__(self, side):
        self.nodes = np.linspace(0, side, CELLS + 1)
        waves = np.pi / side * np.arange(CELLS + 1)
        self.laplacian = -np.add.outer(waves**2, waves**2)


def phi(order, z):
    """By its series near 0, where the closed form cancels."""
    is_small = np.abs(z) < 1
    small, large = np.where(is_small, z, 0), np.where(is_small, 1, z)
    closed, factorial = np.exp(large), 1
    for k in range(order):
        closed = (closed - 1 / factorial) / large
        factorial *= k + 1
    series = np.ones_like(z)
    for k in range(order + 18, order, -1):
        series = 1 + series * small / k
    return np.where(is_small, series / factorial, closed)


def march(grid, linear, nonlinear, values, end, steps):
    step = end / steps
    z = step * linear
    decay, half_decay, half = np.exp(z), np.exp(z / 2), step / 2 * phi(1, z / 2)
    one, two, three = (step * phi(order, z) for order in (1, 2, 3))
    first, middle, last = one - 3 * two + 4 * three, 2 * two - 4 * three, 4 * three - two
    began = time.perf_counter()
    modes = grid.forward(values)
    for _ in range(steps):
        decayed = half_decay * modes
        at_start = nonlinear(modes)
        a = decayed + half * at_start
        at_a = nonlinear(a)
        at_b = nonlinear(decayed + half * at_a)
        at_c = nonlinear(half_decay * a + half * (2 * at_b - at_start))
        modes = decay * modes + first * at_start + middle * (at_a + at_b) + last * at_c
    return grid.backward(modes), time.perf_counter() - began


def cubed(grid, modes):
    values = grid.backward(modes)
    return grid.forward(values * values * values)


def ripples(grid, side):
    x, y = np.meshgrid(*[2 * np.pi / side * grid.nodes] * 2)
    waves = np.cos(5 * x + 1) * np.cos(4 * y) + np.sin(3 * x - 6 * y) / 2
    return (waves + np.cos(7 * x + 2 * y + 2) / 3) / 10


def allen_cahn():
    grid = Insulated(32)
    x, y = np.meshgrid(*[np.pi / 32 * grid.nodes] * 2)
    values = (np.cos(3 * x) * np.cos(2 * y) + np.cos(x) * np.cos(5 * y) / 2 + 0.2) / 4
    return grid, grid.laplacian + 1, lambda modes: -cubed(grid, modes), values, 10


def cahn_hilliard():
    grid = Periodic(64)
    lap = grid.laplacian
    # Moving some diffusion into the linear part lets the steps be longer.
    nonlinear = lambda modes: lap * (cubed(grid, modes) - 2 * modes)
    return grid, lap - lap**2, nonlinear, ripples(grid, 64), 40


def swift_hohenberg():
    grid = Periodic(48)
    linear = 0.3 - (1 + grid.laplacian) ** 2
    return grid, linear, lambda modes: -cubed(grid, modes), ripples(grid, 48), 40


name = sys.argv[1]
make, fewest = {
    "Allen-Cahn": (allen_cahn, 20),
    "Cahn-Hilliard": (cahn_hilliard, 50),
    "Swift-Hohenberg": (swift_hohenberg, 20),
}[name]
problem = make()
reference, _ = march(*problem, 32 * fewest)
runs = []
for steps in (fewest, 2 * fewest, 4 * fewest, 8 * fewest):
    values, seconds = march(*problem, steps)
    runs.append({"steps": steps, "seconds": seconds, "error": np.abs(values - reference).max()})
print(json.dumps({"name": name, "runs": runs, "reference": reference.ravel().tolist()}))
