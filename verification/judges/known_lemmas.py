"""Where each lemma of `gamow.derivations` is checked. A run checks each once, if it is cited."""

from mpmath import mp, mpf
from sympy import Expr, Integral, exp, pi, sqrt

from gamow.derivations import lemmas
from gamow.verification.judges.lemma import LemmaCheck
from gamow.verification.judges.sampling import Domain


def _on_gaussian(side: Expr) -> Expr:
    """Poisson's formula for f(y) = exp(−a(y − b)²), whose Fourier integral is a Gaussian."""
    a, b = lemmas.a, lemmas.b

    def fourier(body: Expr, limits: tuple[Expr, ...]) -> Expr:
        slope = body.as_independent(lemmas.f)[0].exp.diff(limits[0])
        return sqrt(pi / a) * exp(slope * b + slope**2 / (4 * a))

    return side.replace(Integral, fourier).replace(lemmas.f, lambda y: exp(-a * (y - b) ** 2))


EULER = LemmaCheck(
    lemmas.EULER,
    domain=Domain(
        "b from 1 to 3, d = 1 or 1.5, z from −50 to 0.9",
        lambda d: {
            "a": d.uniform(-1.5, 2),
            "b": d.choice([mpf(1), mpf(1.5), mpf(3), mpf(2), mpf("2.3")]),
            "d": d.choice([mpf(1), mpf(1.5)]),
            "z": d.uniform(-50, 0.9),
        },
    ),
)
COSECANT = LemmaCheck(
    lemmas.COSECANT,
    domain=Domain("s from 0.001 to 0.9", lambda d: {"s": d.uniform(0.001, 0.9)}),
)
POISSON = LemmaCheck(
    lemmas.POISSON,
    domain=Domain(
        "Gaussians of any width and centre",
        lambda d: {"a": d.log(0.2, 20), "b": d.uniform(-1.3, 0.9)},
    ),
    special_case=_on_gaussian,
)
COMPLEX_SINE = LemmaCheck(
    lemmas.COMPLEX_SINE,
    domain=Domain(
        "Re s from 0.2 to 0.8, Im s from −0.5 to 0.7",
        lambda d: {"s": mp.mpc(d.uniform(0.2, 0.8), d.uniform(-0.5, 0.7))},
    ),
)
CONNECTION = LemmaCheck(
    lemmas.CONNECTION,
    domain=Domain(
        "s = −½ + iε for ε from −2 to 2, and |z| up to 4 on the ray of the outgoing wave",
        lambda d: {
            "s": mp.mpc(-0.5, d.uniform(-2, 2)),
            "z": d.uniform(0.1, 4) * mp.expjpi(-0.25),
            "D()": mp.pcfd,
        },
    ),
)
REFLECTION = LemmaCheck(
    lemmas.REFLECTION, domain=Domain("y from −40 to 10", lambda d: {"y": d.uniform(-40, 10)})
)
STIRLING = LemmaCheck(
    lemmas.STIRLING,
    domain=Domain(
        "|z| from 1e6 to 1e7, on the positive and the imaginary axis",
        lambda d: {"z": d.log(1e6, 1e7) * d.choice([1, mp.j, -mp.j])},
    ),
)

KNOWN_LEMMAS = {
    check.lemma: check
    for check in (EULER, COSECANT, POISSON, COMPLEX_SINE, CONNECTION, REFLECTION, STIRLING)
}
