"""SymPy's constants and functions on Arb's balls, with SymPy's branches."""

import operator
from collections.abc import Callable
from functools import reduce
from typing import Any

import sympy as sp
from flint import acb, arb, ctx
from mpmath import mp

from gamow.numerics.arithmetic.adaptive.integrand import widened
from gamow.numerics.arithmetic.precision import to_acb, to_mpc, to_mpf

_MAX_PARAMETER = 10_000  # of a function whose cost grows with it
_SAME_NAME = (
    "exp log sin cos tan cot sec csc sinh cosh tanh coth sech csch asin acos atan asinh acosh "
    "atanh sinc gamma digamma erf erfc erfi elliptic_k conjugate"
)
NAN = acb("nan")


def number(ball: acb) -> Any:
    """The midpoint as an mpmath number, real if it may be."""
    if not ball.is_finite():
        return mp.nan
    return to_mpf(ball.real) if ball.imag.contains(0) else to_mpc(ball)


def _of_reals(function: Callable[..., arb]) -> Callable[..., acb]:
    def checked(*balls: acb) -> acb:
        real = all(ball.is_finite() and ball.imag.contains(0) for ball in balls)
        return acb(function(*(ball.real for ball in balls))) if real else NAN

    return checked


def _of_order(method: Callable[[acb, acb], acb]) -> Callable[[acb, acb], acb]:
    """SymPy puts the order first, and Arb last."""
    return lambda order, z: method(z, order) if abs(order) < _MAX_PARAMETER else NAN


def _zeta(s: acb, *shift: acb) -> acb:
    cheap = abs(s) < _MAX_PARAMETER or (s.real > 0 and s.imag.is_zero() and not shift)
    return s.zeta(*shift) if cheap else NAN


def _harmonic(n: acb, power: acb | None = None) -> acb:
    if power is None or power == 1:
        return (n + 1).digamma() + arb.const_euler()
    return _zeta(power) - _zeta(power, n + 1)


def _binomial(n: acb, k: acb) -> acb:
    if n.real < 0 and n.contains_integer():  # where Γ(n + 1) has a pole
        return (n - k + 1).rising(k) * (k + 1).rgamma()
    return (n + 1).gamma() * (k + 1).rgamma() * (n - k + 1).rgamma()


def _step(x: arb, at_zero: arb | None = None) -> arb:
    return at_zero if at_zero is not None and x.is_zero() else (1 + x.sgn()) / 2


def hypergeometric(upper: list[acb], lower: list[acb], z: acb) -> acb:
    """By mpmath, which unlike Arb copes with parameters that differ by nearly an integer."""
    with mp.workprec(ctx.prec):
        balls = [*upper, *lower, z]
        *parameters, argument = map(number, balls)
        if not (
            abs(argument) < mp.mpf(2) ** 2**16 and all(abs(a) < _MAX_PARAMETER for a in parameters)
        ):
            return NAN

        def at(*point: Any) -> acb:
            return to_acb(mp.hyper(point[: len(upper)], point[len(upper) : -1], point[-1]))

        try:
            value = at(*parameters, argument)
            error = abs(value) * arb(16 * mp.eps)
            # mpmath sees only midpoints. Beside z = 1, or after a cancellation, that is not enough.
            vague = any(ball.rel_accuracy_bits() < ctx.prec - 24 for ball in (*balls, 1 - z))
            for k, ball in enumerate(balls if vague else ()):
                if not ball.is_exact():
                    point = [*parameters, argument]
                    point[k] += 2 * to_mpf(ball.rad())
                    error += 2 * abs(at(*point) - value)
        except (mp.NoConvergence, ValueError, ZeroDivisionError):
            return NAN
        return widened(value, error)


CONSTANTS: dict[sp.Expr, Callable[[], acb]] = {
    sp.pi: acb.pi,
    sp.E: lambda: acb(1).exp(),
    sp.I: lambda: acb(0, 1),
    sp.EulerGamma: lambda: acb(arb.const_euler()),
    sp.Catalan: lambda: acb(arb.const_catalan()),
    **dict.fromkeys([sp.nan, sp.zoo, sp.oo, -sp.oo], lambda: NAN),
}
FUNCTIONS: dict[type, Callable[..., acb]] = {
    **{getattr(sp, name): getattr(acb, name) for name in _SAME_NAME.split()},
    **{getattr(sp, f"bessel{c}"): _of_order(getattr(acb, f"bessel_{c}")) for c in "jyik"},
    sp.Pow: operator.pow,
    sp.Abs: lambda z: acb(abs(z)),
    sp.re: lambda z: acb(z.real),
    sp.im: lambda z: acb(z.imag),
    sp.arg: lambda z: acb(z.arg()),
    sp.sign: acb.sgn,
    sp.floor: _of_reals(arb.floor),
    sp.ceiling: _of_reals(arb.ceil),
    sp.Heaviside: _of_reals(_step),
    sp.Min: _of_reals(lambda *x: reduce(arb.min, x)),
    sp.Max: _of_reals(lambda *x: reduce(arb.max, x)),
    sp.atan2: _of_reals(arb.atan2),
    sp.factorial: lambda z: (z + 1).gamma(),
    sp.binomial: _binomial,
    sp.loggamma: acb.lgamma,
    sp.polygamma: _of_order(acb.polygamma),
    sp.uppergamma: _of_order(acb.gamma_upper),
    sp.lowergamma: _of_order(acb.gamma_lower),
    sp.zeta: _zeta,
    sp.harmonic: _harmonic,
    sp.polylog: _of_order(acb.polylog),
    sp.expint: _of_order(acb.expint),
    sp.Ei: acb.ei,
    sp.airyai: acb.airy_ai,
    sp.airybi: acb.airy_bi,
    sp.LambertW: lambda z, k=0: z.lambertw(int(number(acb(k)))),
    sp.elliptic_e: lambda z, m=None: z.elliptic_e() if m is None else acb.elliptic_e_inc(z, m),
}
