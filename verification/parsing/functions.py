"""The constants, and the functions that are not simply SymPy's of that name with one argument."""

from collections.abc import Callable

import sympy as sp

CONSTANTS = {"pi": sp.pi, "e": sp.E, "ⅇ": sp.E, "i": sp.I}

# The numbers of arguments that each takes, and what it makes of them.
SIGNATURES: dict[str, tuple[list[int], Callable[..., sp.Expr]]] = {
    "abs": ([1], sp.Abs),
    "same": ([1], lambda z: z),
    "square": ([1], lambda z: z**2),
    "pow": ([2], sp.Pow),
    "Rational": ([2], lambda a, b: a / b),
    "Gamma": ([1], sp.gamma),
    "expm1": ([1], lambda z: sp.exp(z) - 1),
    "log1p": ([1], lambda z: sp.log(1 + z)),
    "log10": ([1], lambda z: sp.log(z) / sp.log(10)),
    "log2": ([1], lambda z: sp.log(z) / sp.log(2)),
    "erfcx": ([1], lambda z: sp.exp(z**2) * sp.erfc(z)),
    "max": ([2], lambda a, b: (a + b + sp.Abs(a - b)) / 2),
    "min": ([2], lambda a, b: (a + b - sp.Abs(a - b)) / 2),
    "hyp2f1": ([4], lambda a, b, c, z: sp.hyper([a, b], [c], z)),
    "zeta": ([1, 2], sp.zeta),
    "harmonic": ([1, 2], sp.harmonic),
    "binomial": ([2], sp.binomial),
    "polylog": ([2], lambda s, z: sp.polylog(s, z, evaluate=False)),
}

# Of a large number, SymPy would work these out in full.
GROWING = set(
    "exp expm1 sinh cosh sech csch gamma Gamma loggamma factorial hyp2f1 zeta harmonic binomial "
    "polylog erfcx".split()
)
