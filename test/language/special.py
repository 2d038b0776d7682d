"""With mpmath: `values` prints special.json, and `fits` prints shaders/special-fits.wgsl."""
import json
import sys

from mpmath import besseli, besselj, besselk, bessely, chebyfit, cos, erf, erfc, exp
from mpmath import euler, log, mp, mpf, pi, sin, sqrt

mp.dps = 40


def values():
    reals = [1e-12, 0.01, 0.3, 0.74, 0.76, 1, 1.7, 3.1, 5.9, 12.3, 26.1]
    table = {name: [[x, float(f(x))] for x in reals + [-0.4, -2.2]] for name, f in dict(erf=erf, erfc=erfc).items()}
    places = [1e-10, 1e-3, 0.7, 1.99, 2.404825557695773, 7.3, 19.9, 20.1, 55.5, 600.1]
    for name, f in dict(besselj=besselj, bessely=bessely, besseli=besseli, besselk=besselk).items():
        table[name] = [[n, x, float(f(n, x))] for n in (0, 1, 2, -3, 25) for x in places]
    print(json.dumps(table))


def fit(name, says, f, low, high, error=1.5e-8):
    for count in range(2, 20):
        terms, worst = chebyfit(f, [low, high], count, error=True)
        if worst < error:
            break
    code = f"{float(terms[0]):.9g}"
    for term in terms[1:]:
        code = f"{float(term):.9g} + s * " + (f"({code})" if "s" in code else code)
    print(f"\n// {says}\nfn {name}(s: vec4f) -> vec4f {{\n  return {code};\n}}")


def hankel(n, x):
    phase, size = x - (2 * n + 1) * pi / 4, sqrt(pi * x / 2)
    j, y = besselj(n, x) * size, bessely(n, x) * size
    return j * cos(phase) + y * sin(phase), y * cos(phase) - j * sin(phase)


def fits():
    print("// Chebyshev interpolants, good to 1.5e-8. test/language/special.py prints this file.")
    near = mpf("1e-12")
    of = lambda g, x: lambda s: g(x(s))
    fit("erf_near", "erf(x)/x in s = x², to x = 1", of(lambda x: erf(x) / x, sqrt), near, 1)
    fit("erfc_far", "(1 + 2x) exp(x²) erfc(x) in s = (x − 2)/(x + 2), from x = 0.4 to 11",
        of(lambda x: (1 + 2 * x) * exp(x * x) * erfc(x), lambda s: 2 * (1 + s) / (1 - s)), -2 / 3, 9 / 13)
    half = lambda s: 2 * sqrt(s)
    ln = lambda x: log(x / 2) + euler
    for name, says, g, end in [
        ("j0", "J0", lambda x: besselj(0, x), 2),
        ("j1", "J1/x", lambda x: besselj(1, x) / x, 2),
        ("y0", "πY0/2 − (log(x/2) + γ) J0", lambda x: pi / 2 * bessely(0, x) - ln(x) * besselj(0, x), 2),
        ("y1", "(πY1/2 − (log(x/2) + γ) J1 + 1/x)/x",
         lambda x: (pi / 2 * bessely(1, x) - ln(x) * besselj(1, x) + 1 / x) / x, 2),
        ("i0", "I0", lambda x: besseli(0, x), 3),
        ("i1", "I1/x", lambda x: besseli(1, x) / x, 1),
        ("k0", "K0 + (log(x/2) + γ) I0", lambda x: besselk(0, x) + ln(x) * besseli(0, x), 1),
        ("k1", "(K1 − (log(x/2) + γ) I1 − 1/x)/x",
         lambda x: (besselk(1, x) - ln(x) * besseli(1, x) - 1 / x) / x, 1),
    ]:
        fit(f"{name}_near", f"{says} in s = x²/4, to x = {end}", of(g, half), near, end * end / 4)
    beyond = lambda start: lambda s: 2 * start / (1 + s)
    for n in (0, 1):
        for k, name in enumerate("pq"):
            fit(f"{name}{n}_far", f"Hankel's {name.upper()} of order {n} in s = 4/x − 1, from x = 2",
                of(lambda x: hankel(n, x)[k], beyond(2)), near - 1, 1)
    fit("i0_far", "√x exp(−x) I0 in s = 6/x − 1, from x = 3",
        of(lambda x: sqrt(x) * exp(-x) * besseli(0, x), beyond(3)), near - 1, 1)
    for n in (0, 1):
        fit(f"k{n}_far", f"√x exp(x) K{n} in s = 2/x − 1, from x = 1",
            of(lambda x: sqrt(x) * exp(x) * besselk(n, x), beyond(1)), near - 1, 1)


{"values": values, "fits": fits}[sys.argv[1]]()
