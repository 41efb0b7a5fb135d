"""The theorems that SymPy lacks, and the moves that apply them."""

from collections.abc import Callable

import sympy as sp
from sympy import Expr, Function, I, Integral, Sum, Symbol, exp, gamma, oo, pi

from gamow.derivations.moves import exponential_rate, inside, tidy
from gamow.derivations.steps import Lemma
from gamow.derivations.symbols import j, n

t = Symbol("t", positive=True)
y = Symbol("y", real=True)
k = Symbol("k", integer=True, positive=True)
a, b, d, s, z = sp.symbols("a b d s z")
f = Function("f")
weber = Function("D")  # the parabolic cylinder function D_s(z)

EULER = Lemma(
    "Euler's integral",
    Integral(t ** (b - 1) * (1 - t) ** (d - 1) * (1 - z * t) ** -a, (t, 0, 1)),
    gamma(b) * gamma(d) / gamma(b + d) * sp.hyper([a, b], [b + d], z),
)
COMPLEX_SINE = Lemma(
    "the sine integral, continued to the strip 0 < Re s < 1",
    Integral(exp(-s * y) / (1 + exp(-y)), (y, -oo, oo)),
    pi / sp.sin(pi * s),
)
POISSON = Lemma(
    "Poisson summation on the mid-point lattice",
    Sum(f(n + sp.S.Half), (n, -oo, oo)),
    Sum((-1) ** j * Integral(f(y) * exp(-2 * pi * I * j * y), (y, -oo, oo)), (j, -oo, oo)),
)
COSECANT = Lemma(
    "the Taylor series of πs/sin πs, for |s| < 1",
    pi * s / sp.sin(pi * s),
    1 + Sum(2 * (1 - 2 ** (1 - 2 * k)) * sp.zeta(2 * k) * s ** (2 * k), (k, 1, oo)),
)
CONNECTION = Lemma(
    "the connection formula of the parabolic cylinder functions",
    weber(s, -z),
    exp(I * pi * s) * weber(s, z)
    + sp.sqrt(2 * pi) / gamma(-s) * exp(I * pi * (s + 1) / 2) * weber(-s - 1, I * z),
)
REFLECTION = Lemma(
    "the reflection formula of the Γ function",
    gamma(sp.S.Half + I * y) * gamma(sp.S.Half - I * y),
    pi / sp.cosh(pi * y),
)
STIRLING = Lemma(
    "Stirling's series, for large |z| away from the negative axis",
    gamma(sp.S.Half + z),
    sp.sqrt(2 * pi) * exp(z * sp.log(z) - z - 1 / (24 * z) + 7 / (2880 * z**3)),
)


def _euler(body: Expr, variable: Symbol, low: Expr, high: Expr) -> Expr:
    if (low, high) != (0, 1):
        raise ValueError("Euler's integral runs from 0 to 1")
    constant, rest = body.as_independent(variable, as_Add=False)
    powers: dict[Expr, Expr] = {}  # of t under None, and of 1 − zt under z
    for factor in sp.Mul.make_args(rest):
        base, power = factor.as_base_exp()
        if base is sp.E:
            (logarithm,) = factor.atoms(sp.log)
            power, offset = sp.Poly(sp.expand(power, log=False), logarithm).all_coeffs()
            base, constant = logarithm.args[0], constant * exp(offset)
        lowest = sp.Integer(1)
        for part, sign in zip(sp.together(base).as_numer_denom(), (1, -1), strict=True):
            for piece in sp.Mul.make_args(sp.factor_terms(part)):
                linear, order = piece.as_base_exp() if piece.has(variable) else (piece, 1)
                at_zero, slope = linear.subs(variable, 0), sp.diff(linear, variable)
                if slope.has(variable):
                    raise ValueError(f"{linear} is not linear in {variable}")
                lowest *= (slope if at_zero == 0 else at_zero) ** (sign * order)
                if slope != 0:
                    key = None if at_zero == 0 else sp.factor(-slope / at_zero)
                    powers[key] = powers.get(key, 0) + sign * order * power
        constant *= lowest**power
    found = {b: sp.expand(powers.pop(None, 0) + 1), d: sp.expand(powers.pop(1, 0) + 1), a: 0, z: 0}
    if powers:
        ((found[z], power),) = powers.items()
        found[a] = -power
    value = EULER.right.xreplace(found)
    series = value.atoms(sp.hyper)
    return (
        constant
        * sp.gammasimp(value.xreplace(dict.fromkeys(series, 1)))
        * sp.Mul(*series if powers else ())
    )


def euler_integral(expression: Expr) -> Expr:
    """Read the exponents off an integrand and apply `EULER`."""
    return tidy(inside(Integral, _euler)(expression))


def sine_rule(formula: Expr, parameter: Symbol) -> Callable[[Expr], Expr]:
    """The move that turns ∫ K e^{−sy}/(1 + e^{−y}) dy over ℝ into K × `formula` at s."""

    def apply(body: Expr, variable: Symbol, low: Expr, high: Expr) -> Expr:
        if (low, high) != (-oo, oo):
            raise ValueError("the sine integral runs over the whole line")
        plain = body * (1 + exp(-variable))
        return plain.subs(variable, 0) * formula.subs(parameter, exponential_rate(plain, variable))

    return lambda expression: tidy(inside(Integral, apply)(expression))


def poisson_summation(expression: Expr) -> Expr:
    def apply(body: Expr, index: Symbol, low: Expr, high: Expr) -> Expr:
        if (low, high) != (-oo, oo):
            raise ValueError("Poisson summation runs over all integers")
        return POISSON.right.xreplace({f(y): body.subs(index, y - sp.S.Half)})

    return inside(Sum, apply)(expression)
