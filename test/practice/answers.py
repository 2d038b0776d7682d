"""Answers to the problems in problems/, computed without dqgpu.

    python3 test/practice/answers.py > test/practice/answers.json
    npx prettier --write test/practice/answers.json

Each function takes its file's parameters and returns, for each field, the values at the probes at
the end time and the range over space and the run; or else a list of eigenvalues. One that takes
`n` is numerical. It runs at the resolutions n = 1 and 2, and their difference is its uncertainty.
"""

import json
import re
from pathlib import Path
from types import SimpleNamespace

import numpy as np
from numpy import cos, cosh, exp, linspace, log, pi, sin, sinh, sqrt, tanh
from scipy.integrate import odeint, quad, solve_ivp
from scipy.interpolate import CubicSpline
from scipy.optimize import brentq, minimize_scalar
from scipy.special import erf, erfc, erfcx, ive, j0, j1, jn_zeros, k0, k1, kve, ndtr

# Tools


def probe(f, places, variation):
    return {at: f(*np.atleast_1d(at)) for at in places}, variation


def peak(f, a, b):
    """The one maximum of f between a and b."""
    return -minimize_scalar(lambda u: -f(a + u * (b - a)), bounds=(0, 1), method='bounded').fun


def integral(f, a, b, n, points=None):
    return quad(f, a, b, epsabs=0, epsrel=1e-7 / 30**n, limit=500, points=points)[0]


def history(kernel, t, n):
    """The integral of kernel(age) up to the age t, in its square root to resolve small ages."""
    return integral(lambda u: 2 * u * kernel(u * u), 0, sqrt(t), n, sqrt(t) * np.r_[0.01, 0.1, 0.3])


def invert(F, t, n):
    """The inverse Laplace transform, on Talbot's contour."""
    if t <= 0:
        return 0
    m = 14 + 6 * n
    r, a = 0.4 * m / t, pi * np.arange(1, m) / m
    cot = 1 / np.tan(a)
    nodes = r * np.r_[1, a * (cot + 1j)]
    weights = np.r_[0.5, 1 + 1j * (a + (a * cot - 1) * cot)]
    return r / m * sum(w * exp(s * t) * F(s) for s, w in zip(nodes, weights)).real


def pulse(F, t, on, off, n):
    """The response to a unit input between two times, from the transfer function F."""
    return invert(lambda s: F(s) / s, t - on, n) - invert(lambda s: F(s) / s, t - off, n)


def stack(s, x, layers, h=(0, 0), flux=0):
    """The transform of C u_t = (k u_x)_x + source in layers (thickness, k, C, source).

    The faces lose h u, and the first gains `flux`. A face with a very large h is held at 0.
    """
    d, k, C, source = np.array(layers, float).T
    q, level, m = sqrt(s * C / k), source / (C * s), len(d)

    def rows(i, y):
        value, flow = np.zeros((2, 2 * m), complex)
        value[2 * i : 2 * i + 2] = exp(-q[i] * y), exp(q[i] * (y - d[i]))
        flow[2 * i : 2 * i + 2] = k[i] * q[i] * value[2 * i : 2 * i + 2] * [1, -1]
        return np.array([value, flow])

    A = [[h[0], 1] @ rows(0, 0), [h[1], -1] @ rows(m - 1, d[-1])]
    b = [flux - h[0] * level[0], -h[1] * level[-1]]
    for i in range(m - 1):
        A += list(rows(i, d[i]) - rows(i + 1, 0))
        b += [level[i + 1] - level[i], 0]
    i = np.searchsorted(np.cumsum(d)[:-1], x)
    return level[i] + rows(i, x - d[:i].sum())[0] @ np.linalg.solve(A, b)


def extrapolate(f, cells):
    """Richardson's extrapolation of a method of second order."""
    return (4 * f(2 * cells) - f(cells)) / 3


def divergence(x, flow, inflow=0):
    """The net gain of finite volumes about the nodes x, from the flows between them."""
    return -np.diff(np.r_[inflow, flow, 0]) / np.diff(np.r_[x[0], (x[1:] + x[:-1]) / 2, x[-1]])


def march(rate, start, end, band):
    options = dict(ml=band, mu=band, rtol=1e-11, atol=1e-10, mxstep=10**6)
    return odeint(lambda u, t: rate(u), start, [0, end], **options)[-1]


def strip(x, width, spread):
    """A unit top hat after diffusion, with spread = sqrt(4 D t)."""
    return (erf((x + width / 2) / spread) - erf((x - width / 2) / spread)) / 2


def well(p, r, q):
    """The drawdown where lap(s) = q^2 s, for the rate Q at rw and no drawdown at R."""

    def image(r):
        return kve(0, q * p.R) / ive(0, q * p.R) * exp((q + q.real) * (r - p.R))

    shape = kve(0, q * r) - image(r) * ive(0, q * r)
    slope = kve(1, q * p.rw) + image(p.rw) * ive(1, q * p.rw)
    return p.Q / (2 * pi * p.T * p.rw * q) * exp(q * (p.rw - r)) * shape / slope


def follow(slope, start, n):
    """The solution of u' = slope(u) from u(0) = start, as a function of place."""
    options = dict(method='DOP853', rtol=1e-9 / 30**n, atol=1e-14)
    return lambda x: solve_ivp(lambda _, u: slope(u), [0, x], [start], **options).y[0, -1]


def root(f, a, b):
    return brentq(f, a, b, xtol=1e-15 * (b - a))


# In time, on one axis


def laser_flash(p, n):
    def T(x, t=0.2):
        F = lambda s: stack(s, x, [(p.L, p.k, p.rho * p.cp, 0)], flux=p.E / p.tp)
        return p.T0 + pulse(F, t, p.t0, p.t0 + p.tp, n)

    return {'T': probe(T, [0, 1e-3, p.L], T(0, p.t0 + p.tp) - p.T0)}


def turbine_coating(p, n):
    layers = [(p.d, p.kc, p.Cc, 0), (p.L - p.d, p.km, p.Cm, 0)]
    flux = p.hg * (p.Tg - p.Ta)
    T = lambda x: p.Ta + invert(lambda s: stack(s, x, layers, (p.hg, p.ha), flux) / s, 2, n)
    return {'T': probe(T, [0, 75e-6, 200e-6, p.L], T(0) - p.Ta)}


def wax_store(p, n):
    places = [0, 0.01, 0.0145, 0.025]

    def solve(cells):
        x = p.L * sinh(linspace(0, 4, cells + 1)) / sinh(4)

        def rate(T):
            c = p.cp + p.Lf / (p.dT * sqrt(pi)) * exp(-(((T - p.Tm) / p.dT) ** 2))
            return divergence(x, -p.k * np.diff(T) / np.diff(x), p.h * (p.Tw - T[0])) / (p.rho * c)

        return CubicSpline(x, march(rate, p.T0 + 0 * x, 3600, 1))(places)

    T = extrapolate(solve, 600 * n)
    return {'T': (dict(zip(places, T)), T[0] - p.T0)}


def trace_heating(p):
    # After a day it has settled: the tape is on near the flanges, and holds Tset elsewhere.
    m, hot = sqrt(p.U / p.kA), p.Ta + p.q / p.U
    reach = np.arccosh((hot - p.Ta) / (hot - p.Tset)) / m
    T = lambda x: hot - (hot - p.Tset) * cosh(m * max(reach - x, 0))
    return {'T': probe(T, [0.1, 0.3, 3], p.Tset - p.Ta)}


def pumped_well(p, n):
    h = lambda r: p.h0 - invert(lambda s: well(p, r, sqrt(s * p.S / p.T)) / s, 86400, n)
    return {'h': probe(h, [p.rw, 1, 30, 500], p.h0 - h(p.rw))}


def clay_consolidation(p, n):
    def u(z):
        F = lambda s: stack(s, z, [(p.H, p.cv, 1, p.load / p.tc)], (1e12, 0))
        return pulse(F, p.year / 2, 0, p.tc, n)

    return {'u': probe(u, [0.2, 1, 3, p.H], p.load)}


def solvent_spill(p):
    def front(x, t):  # Ogata and Banks; the plume is far from the outlet
        run = p.v * (3 * 365 * p.day - t) / p.Rf
        a, b = (x - run) / sqrt(4 * p.aL * run), (x + run) / sqrt(4 * p.aL * run)
        return p.c0 * (erfc(a) + exp(-a * a) * erfcx(b)) / 2

    return {'c': probe(lambda x: front(x, p.t1) - front(x, p.t2), [140, 160, 175], p.c0)}


def gas_absorption(p, n):
    def solve(cells):
        x = p.L * sinh(linspace(0, 8, cells + 1)) / sinh(8)

        def rate(u):
            A, B = u[::2], u[1::2]
            dA = divergence(x, -p.DA * np.diff(A) / np.diff(x)) - p.k2 * A * B
            dB = divergence(x, -p.DB * np.diff(B) / np.diff(x)) - 2 * p.k2 * A * B
            return np.c_[np.r_[0, dA[1:]], dB].ravel()

        u = march(rate, np.c_[p.Ai * (x == 0), p.B0 + 0 * x].ravel(), 0.1, 2)
        return np.r_[CubicSpline(x, u[::2])([0.5e-6, 2e-6]), CubicSpline(x, u[1::2])([0, 20e-6])]

    u = extrapolate(solve, 300 * n)
    return {'A': ({0.5e-6: u[0], 2e-6: u[1]}, p.Ai), 'B': ({0: u[2], 20e-6: u[3]}, p.B0 - u[2])}


def cell_electrolyte(p, n):
    j, L = (1 - p.tplus) * p.I0 / p.F, p.La + p.Ls + p.Lc
    parts = [(p.La, p.ea, j / p.La), (p.Ls, p.es, 0), (p.Lc, p.ec, -j / p.Lc)]
    layers = [(d, p.D * e**1.5, e, source) for d, e, source in parts]
    c = lambda x, t=72: p.c0 + pulse(lambda s: stack(s, x, layers), t, 60, 70, n)
    return {'c': probe(c, [0, 75e-6, 105e-6, 170e-6], c(0, 70) - c(L, 70))}


def graphite_pulses(p, n):
    def c(r, t=2110):
        def F(s):
            q = sqrt(s / p.D)
            shape = (exp(q * (r - p.R)) - exp(-q * (r + p.R))) / (1 + exp(-2 * q * p.R))
            return p.j * p.R**2 / (p.D * r) * shape / (q * p.R - tanh(q * p.R))

        middles = 300 + p.period * np.arange(4)
        return p.c0 + sum(pulse(F, t, m - p.width / 2, m + p.width / 2, n) for m in middles)

    return {'c': probe(c, [p.R, 7.8e-6, 7e-6, 4e-6], c(p.R, 2105) - p.c0)}


def spike_anneal(p, n):
    D = lambda t: p.D0 * exp(-p.Ea / (p.kB * max(873, 1373 - 75 * abs(t - 20))))
    gain = 2 * integral(D, 0, 60, n, [20 - 20 / 3, 20, 20 + 20 / 3])
    total = p.dRp**2 + gain

    def half(x):  # the Gaussian, cut off at the surface, after free diffusion
        inside = ndtr((p.Rp * gain + x * p.dRp**2) / (p.dRp * sqrt(gain * total)))
        return p.dose / sqrt(2 * pi * total) * exp(-((x - p.Rp) ** 2) / (2 * total)) * inside

    N = lambda x: p.Nb + half(x) + half(-x)
    return {'N': probe(N, [0, 15e-9, 35e-9], p.dose / (sqrt(2 * pi) * p.dRp))}


def wafer_lifetime(p, n):
    def F(s, x):
        q = sqrt((s + 1 / p.tau) / p.D)
        bulk = p.photons * p.alpha / (p.D * (q * q - p.alpha**2))
        own, other = p.S + p.D * q, (p.S - p.D * q) * exp(-q * p.W)
        waves = own * exp(-q * x) - other * exp(q * (x - p.W))
        return bulk * (exp(-p.alpha * x) - (p.S + p.D * p.alpha) * waves / (own**2 - other**2))

    def carriers(x, t=3e-6):
        s, age = p.fwhm / sqrt(8 * log(2)), t - p.t0
        light = lambda a: exp(-(((a - age) / s) ** 2) / 2) / (s * sqrt(2 * pi))
        kernel = lambda u: 2 * u * light(u * u) * invert(lambda s: F(s, x), u * u, n)
        return integral(kernel, sqrt(max(0, age - 8 * s)), sqrt(age + 8 * s), n)

    highest = peak(lambda t: carriers(0, t), p.t0, p.t0 + p.fwhm)
    return {'n': probe(carriers, [0, 50e-6, 150e-6, p.W], highest)}


def induction_bar(p, n):
    w, t = 2 * pi * p.f, 5.25 / p.f

    def H(r):
        def G(s):
            q = sqrt(s * p.mu0 * p.sigma)
            return p.H0 * ive(0, q * r) / ive(0, q * p.R) * exp(q.real * (r - p.R))

        g = G(1j * w)
        transient = lambda s: (w * (G(s) - g.real) - s * g.imag) / (s * s + w * w)
        return (g * exp(1j * w * t)).imag + invert(transient, t, n)

    return {'H': probe(H, [0.0198, 0.0194, 0.0185, 0.016], 2 * p.H0)}


def water_hammer(p, n):
    Z = p.rho * p.a

    def solve(cells):  # characteristics, with the trapezoidal rule for friction
        x, dt = linspace(0, p.L, cells + 1), p.L / cells / p.a
        P, V = p.p0 - p.f * x / p.D * p.rho * p.V0**2 / 2, p.V0 + 0 * x
        k, seen = p.f * dt / (4 * p.D), []
        for i in range(1, round(3.05 / dt) + 1):
            slowed = V - k * V * abs(V)
            right, left = (slowed + P / Z)[:-1], (slowed - P / Z)[1:]
            b = np.r_[left[0] + p.p0 / Z, (right[:-1] + left[1:]) / 2]
            valve = p.V0 * np.clip(1 - (i * dt - p.t0) / p.tc, 0, 1)
            V = np.r_[2 * b / (1 + sqrt(1 + 4 * k * abs(b))), valve]
            P = np.r_[p.p0, Z * (right - (V + k * V * abs(V))[1:])]
            seen.append([P.min(), P.max(), V.min(), V.max()])
        seen = np.array(seen)
        values = np.r_[np.interp([300, 600, p.L], x, P), np.interp(300, x, V)]
        return np.r_[values, np.ptp(seen[:, :2]), np.ptp(seen[:, 2:])]

    u = extrapolate(solve, 400 * n)
    return {'p': (dict(zip([300, 600, p.L], u)), u[4]), 'V': ({300: u[3]}, u[5])}


def pile_blow(p):
    c, Z = sqrt(p.E / p.rho), sqrt(p.E * p.rho)
    wave = lambda t: p.s0 * p.tp / (pi * Z) * (1 - cos(pi * np.clip(t / p.tp, 0, 1)))
    echo = (Z - p.soil) / (Z + p.soil)
    u = lambda x: wave(8e-3 - x / c) + echo * wave(8e-3 - (2 * p.L - x) / c)
    return {'u': probe(u, [0, 9, 11, p.L], u(p.L))}


def bridge_axle(p):
    k = pi * np.arange(1, 200) / p.L
    free, forced = k * k * sqrt(p.EI / p.m), k * p.v

    def w(x, t=0.35):  # the modes under a point load, averaged over the Gaussian once it is all on
        swing = lambda f: sin(f * (t + p.x0 / p.v)) * exp(-((f * p.s / p.v) ** 2) / 2)
        modes = (swing(forced) - forced / free * swing(free)) / (free**2 - forced**2)
        return 2 * p.P / (p.m * p.L) * modes @ sin(k * x)

    deepest = max(w(x, t) for x in linspace(10, 15, 51) for t in linspace(0.1, 0.35, 126))
    return {'w': probe(w, [5, 12.5, 15.5, 22], deepest)}


def barrier_option(p):
    t = 1 / 12
    s = p.sigma * sqrt(t)

    def capped(S):
        d = (log(S / np.r_[p.K, p.B]) + p.r * t) / s - s / 2
        return (S * ndtr(d + s) - p.K * exp(-p.r * t) * ndtr(d)) @ [1, -1]

    V = lambda S: capped(S) - (p.B / S) ** (2 * p.r / p.sigma**2 - 1) * capped(p.B**2 / S)
    return {'V': probe(V, [90, 100, 112, 119], p.B - p.K)}


def digital_option(p):
    s, rt = p.sigma * sqrt(p.expiry), p.r * p.expiry
    V = lambda S: p.cash * exp(-rt) * ndtr((log(S / p.K) + rt) / s - s / 2)
    return {'V': probe(V, [5050, 5150, 5200, 6000], p.cash)}


# In time, on two axes


def chip_hot_spot(p, n):
    i = np.arange(-10, 11)

    def T(x, y, t=1.5e-3):  # images in y; the sides are out of reach
        def kernel(age):
            s, when = sqrt(4 * p.k / p.C * age), (t - age) / p.tau
            down = 2 / (s * sqrt(pi)) * (-1.0) ** i @ exp(-(((y - (2 * i + 1) * p.H) / s) ** 2))
            return p.q0 / p.C * when * exp(1 - when) * strip(x, p.w, s) * down

        return p.T0 + history(kernel, t, n)

    places = [(0, p.H), (100e-6, p.H), (0, 400e-6), (500e-6, 250e-6)]
    return {'T': probe(T, places, peak(lambda t: T(0, p.H, t), p.tau, 3 * p.tau) - p.T0)}


def laser_scan(p, n):
    i = np.arange(-2, 3)

    def T(x, y):
        def kernel(age):
            s2, spot = p.w**2 / 2 + 4 * p.k / p.C * age, p.x0 + p.v * (2 - age)
            along = exp(-((x - np.r_[2 * i * p.L + spot, 2 * i * p.L - spot]) ** 2) / s2).sum()
            across = exp(-((y - 2 * i * p.b) ** 2) / s2).sum()
            return p.P / (p.C * p.d * pi * s2) * along * across * exp(-2 * p.h * age / (p.C * p.d))

        return p.T0 + history(kernel, 2, n)

    places = [(0.05, 0), (0.049, 0), (0.048, 0.001), (0.03, 0)]
    return {'T': probe(T, places, peak(lambda x: T(x, 0), 0.049, 0.05) - p.T0)}


def pit_dewatering(p, n):
    i = np.arange(-3, 4)

    def h(x, y):
        def kernel(age):
            pit = lambda d: strip(d, p.side, sqrt(4 * p.T / p.S * age))
            X, Y = x - 2 * i * p.Lx, y - 2 * i * p.Ly
            along = (-1.0) ** i @ (pit(X - p.xp) - pit(X + p.xp))
            return along * (pit(Y - p.yp) + pit(Y + p.yp)).sum()

        return p.h0 - p.Q / (p.S * p.side**2) * history(kernel, 30 * 86400, n)

    places = [(310, 700), (340, 700), (100, 700), (800, 1000)]
    return {'h': probe(h, places, p.h0 - h(p.xp, p.yp))}


def room_pulse(p):
    def modes(L, source, x):
        k = pi * np.arange(200) / L
        size = np.where(k, 2, 1) * sqrt(pi) * p.w / L * exp(-((k * p.w) ** 2) / 4)
        return k, size * cos(k * source) * cos(k * x)

    def pressure(x, y, t=8e-3):
        (kx, X), (ky, Y) = modes(p.Lx, p.xs, x), modes(p.Ly, p.ys, y)
        return p.patm + p.A * X @ cos(p.c * t * np.hypot(kx[:, None], ky)) @ Y

    dip = peak(lambda t: p.patm - pressure(p.xs, p.ys, t), 0, 3 * p.w / p.c)
    return {'p': probe(pressure, [(4.5, 1.3), (0, 3.5), (1.7, 1.5), (3, 2)], p.A + dip)}


# Steady


def leaky_well(p):
    h = lambda r: p.h0 - well(p, r, 1 / sqrt(p.T * p.c))
    return {'h': probe(h, [p.rw, 1, 30, 500], p.h0 - h(p.rw))}


def catalyst_pellet(p):
    q = sqrt(p.k / p.De)
    surface = p.km * p.cb / (p.km + p.De * (q / tanh(q * p.R) - 1 / p.R))
    c = lambda r: surface * p.R / r * sinh(q * r) / sinh(q * p.R)
    return {'c': probe(c, [p.R, 2.99e-3, 2.95e-3, 1.5e-3], surface)}


def mos_inversion(p, n):
    def slope(psi):  # the first integral, with a neutral bulk
        u = psi / p.Vt
        charge = p.NA * (np.expm1(-u) + u) + p.ni**2 / p.NA * (np.expm1(u) - u)
        return -sqrt(2 * p.q * p.Vt / p.eps * charge)

    return {'psi': probe(follow(slope, p.psis, n), [1e-9, 10e-9, 50e-9, 120e-9], p.psis)}


def rail_bogie(p):
    b = (p.k / (4 * p.EI)) ** 0.25
    wheel = lambda d: p.P * b / (2 * p.k) * exp(-b * abs(d)) * (cos(b * d) + sin(b * abs(d)))
    w = lambda x: wheel(x - p.x1) + wheel(x - p.x2)
    return {'w': probe(w, [p.x1, 30.35, 32.5, 34.5], np.ptp(w(linspace(0, 60, 60001))))}


def lamp_filament(p, n):
    A, loss = pi * p.d**2 / 4, p.em * p.sb * pi * p.d
    hot = (p.Ta**4 + p.I**2 * p.res / (A * loss)) ** 0.25

    def slope(T):  # the first integral, for a wire whose middle is at `hot`
        cubic = 4 * hot**3 + 3 * hot**2 * T + 2 * hot * T**2 + T**3
        return (hot - T) * sqrt(0.4 * loss / (p.k * A) * cubic)

    return {'T': probe(follow(slope, p.Tlead, n), [0.5e-3, 2e-3, 5e-3, 0.15], hot - p.Tlead)}


def spheroid_oxygen(p, n):
    def rate(r, u):  # in the logarithm of c
        return u[1], p.Vmax / (p.D * (p.Km + exp(u[0]))) - u[1] ** 2 - 2 * u[1] / r

    def shoot(centre, r):
        options = dict(method='DOP853', rtol=1e-9 / 30**n, atol=1e-12)
        return exp(solve_ivp(rate, [1e-9 * p.R, r], [centre, 0], **options).y[0, -1])

    centre = root(lambda u: shoot(u, p.R) - p.cs, -50, -10)
    return {'c': probe(lambda r: shoot(centre, r), [100e-6, 200e-6, 250e-6, 350e-6], p.cs)}


def led_spreader(p, n):
    q = jn_zeros(1, 5000 * n) / p.R
    taper = exp(-36 * (q / q[-1]) ** 8)  # sums the series on the heated face too
    flux = 2 * p.P * j1(q * p.a) / (pi * p.a * q * (p.R * j0(q * p.R)) ** 2) * taper
    echo = (p.k * q - p.h) / (p.k * q + p.h)

    def T(r, z):
        depth = (exp(q * (z - p.H)) + echo * exp(-q * (z + p.H))) / (1 - echo * exp(-2 * q * p.H))
        mean = p.Ta + p.P / (pi * p.R**2) * (1 / p.h + z / p.k)
        return mean + flux / (p.k * q) * depth @ j0(q * r)

    return {'T': probe(T, [(0, p.H), (1e-3, p.H), (0, 1.5e-3), (0.01, 0)], T(0, p.H) - T(p.R, 0))}


def well_between_canals(p):
    def h(x, y):
        far = cosh(pi * (y - 2 * p.b * np.arange(-4, 5)) / p.L)
        wells = log((far - cos(pi * (x + p.xw) / p.L)) / (far - cos(pi * (x - p.xw) / p.L))).sum()
        natural = p.h1 + (p.h2 - p.h1) * x / p.L + p.N * x * (p.L - x) / (2 * p.T)
        return natural - p.Q / (4 * pi * p.T) * wells

    # The head is unbounded at the sink, so the range stops at a well's radius of 0.15 m.
    return {'h': probe(h, [(240, 0), (230, 60), (500, 0), (400, 1500)], p.h1 - h(p.xw, 0.15))}


# Eigenvalues. The outer walls are too far off to matter.


def quantum_well(p):
    def phase(E):
        k, decay = sqrt(2 * p.mw * E) / p.hbar, sqrt(2 * p.mb * (p.V0 - E)) / p.hbar
        return k * p.w - 2 * np.arctan2(decay / p.mb, k / p.mw)

    return [root(lambda E: phase(E) - i * pi, 0, p.V0) for i in range(2)]


def fibre_modes(p):
    V = p.k0 * p.a * sqrt(p.n1**2 - p.n2**2)

    def mismatch(u):
        w = sqrt(V * V - u * u)
        return u * j1(u) * k0(w) - w * k1(w) * j0(u)

    return [sqrt((p.k0 * p.n1) ** 2 - (root(mismatch, *u) / p.a) ** 2) for u in [(0, 3), (4, 6)]]


# The table


def parameters(file):
    block = re.search(r'^parameters:\n((?:  .*\n)+)', file.read_text(), re.M)[1]
    values = {}
    for name, text in re.findall(r'^  (\w+): ([^#\n]+)', block, re.M):
        values[name] = float(eval(text, {'pi': pi}, values))
    return SimpleNamespace(**values)


def answer(file):
    solve, p = globals()[file.stem.replace('-', '_')], parameters(file)
    numerical = solve.__code__.co_argcount == 2
    coarse, fine = (solve(p, 1), solve(p, 2)) if numerical else [solve(p)] * 2
    digits = lambda value, count=12: float(f'{value:.{count}g}')
    result = {'from': 'SciPy' if numerical else 'closed form'}
    if isinstance(fine, list):
        return result | {'eigenvalues': [digits(value) for value in fine]}
    result |= {'probes': [], 'variation': {}}
    doubt = 0
    for field, (values, variation) in fine.items():
        result['variation'][field] = digits(variation, 4)
        for at, value in values.items():
            place = [digits(x) for x in np.atleast_1d(at)]
            result['probes'].append({'at': place, 'field': field, 'value': digits(value)})
            doubt = max(doubt, abs(value - coarse[field][0][at]) / variation)
    return result | ({'uncertainty': digits(doubt, 1)} if doubt > 1e-7 else {})


if __name__ == '__main__':
    files = sorted((Path(__file__).parent / 'problems').glob('*.yaml'))
    print(json.dumps({file.stem: answer(file) for file in files}, allow_nan=False))
