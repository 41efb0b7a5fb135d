"""No rewriting of a parent or a closed form may differ, and no corruption of one may pass."""

import random

import pytest

from gamow import audit

LOGISTIC = (
    "1/(1 + exp(-{z}))",
    "(1 + tanh({z}/2))/2",
    "(1 - 1/(1 + exp({z})))",
    "exp({z})/(1 + exp({z}))",
    "exp({z}/2)/(2*cosh({z}/2))",
    "(1 - (1 - tanh({z}/2))/2)",
)
SINH = (
    "sinh({z})",
    "(exp({z}) - exp(-{z}))/2",
    "2*sinh({z}/2)*cosh({z}/2)",
    "tanh({z})*cosh({z})",
    "exp({z})*(1 - exp(-2*{z}))/2",
)
SINE = ("sin({z})", "sin(pi - {z})", "2*tan({z}/2)/(1 + tan({z}/2)^2)", "cos({z} - pi/2)")
SLIPS = {
    "beta_0*": "beta_0*(1 + 1e-9)*",
    "U_b": "(U_b + hbar*omega_a/1000)",
    "2*pi": "pi",
    "beta*": "0.999999*beta*",
}


def one_of(rng, forms, z):
    return f"({rng.choice(forms).format(z=f'({z})')})"


def weighted(rng, energy):
    return f"{one_of(rng, LOGISTIC, f'beta_0*({energy} - U_b)')}*exp(-beta*({energy}))"


def flux_integral(rng, whole_line):
    """In a shifted and scaled variable, and perhaps in two pieces."""
    scale = rng.choice(["hbar*omega_a", "U_b", "1/beta", "hbar*omega_b/3", "1000*hbar*omega_a"])
    origin = rng.choice(["0", "U_b", "-hbar*omega_a"])
    body = weighted(rng, f"{origin} + y*{scale}")
    start = "-oo" if whole_line else f"-({origin})/({scale})"
    cut = f"({rng.choice(['U_b', 'U_b/7', '3*U_b'])} - ({origin}))/({scale})"
    ranges = rng.choice([[(start, "oo")], [(start, cut), (cut, "oo")]])
    pieces = " + ".join(f"Integral({body}, (y, {low}, {high}))" for low, high in ranges)
    return f"({pieces})*{scale}/(2*pi*hbar*Z_a)"


def ladder_sum(rng, whole_line):
    shift, cut = rng.randrange(4), rng.randrange(5, 40)
    body = weighted(rng, f"hbar*omega_a*(k - {shift} + 1/2)")
    start = "-oo" if whole_line else shift
    ranges = rng.choice([[(start, "oo")], [(start, cut), (cut + 1, "oo")]])
    pieces = " + ".join(f"Sum({body}, (k, {low}, {high}))" for low, high in ranges)
    return f"omega_a/(2*pi*Z_a)*({pieces})"


def sinh(rng, beta="beta"):
    return one_of(rng, SINH, f"{beta}*hbar*omega_a/2")


REWRITINGS = {
    "eq2": lambda rng: flux_integral(rng, False),
    "eq5": lambda rng: rng.choice(
        [
            flux_integral(rng, True),
            f"omega_b/(2*pi)*{sinh(rng)}/{one_of(rng, SINE, 'pi*beta/beta_0')}*exp(-beta*U_b)",
        ]
    ),
    "eq7": lambda rng: f"2*{sinh(rng)}/(2*pi*hbar*(beta - beta_0))*exp(-beta_0*U_b)",
    "eq8": lambda rng: ladder_sum(rng, False),
    "eq10": lambda rng: ladder_sum(rng, True),
    "eq12": lambda rng: (
        f"omega_a/(2*pi)*{sinh(rng)}/{sinh(rng, '(beta - beta_0)')}*exp(-beta_0*U_b)"
    ),
}


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("name", REWRITINGS)
def test_rewriting_is_identical_and_its_corruption_differs(name, seed):
    rng = random.Random(f"{name} {seed}")
    formula = REWRITINGS[name](rng)
    assert audit(formula, name).verdict == "identical", formula
    right = rng.choice([text for text in SLIPS if text in formula])
    wrong = formula.replace(right, SLIPS[right])
    assert not audit(wrong, name, time_limit=3), wrong


@pytest.mark.parametrize(
    ("formula", "value", "where"),
    [
        ("Sum(cos(n*x)/n^2, (n, 1, oo))", "pi^2/6 - pi*x/2 + x^2/4", "x=0.15..3"),
        ("Sum(harmonic(n)/n^2, (n, 1, oo))", "2*zeta(3)", ""),
        ("Sum(Sum(2^-n, (k, 1, n)), (n, 1, oo))", "2", ""),
        ("Sum((-1)^n/(n + 1), (n, 0, oo))", "log(2)", ""),
        ("Sum(1/n^1.01, (n, 1, oo))", "zeta(1.01)", ""),
        ("Sum(exp(-(n - 10^6)^2), (n, 0, oo))", "1 + 2*Sum(exp(-n^2), (n, 1, oo))", ""),
        ("Integral(Integral(exp(-x - c*y), (x, 0, oo)), (y, 0, oo))", "1/c", ""),
        ("Integral(sin(x)/x, (x, 0, oo))", "pi/2", ""),
        ("Integral(sin(x^2), (x, 0, oo))", "sqrt(pi/8)", ""),
        ("Integral(abs(sin(x))*exp(-x), (x, 0, oo))", "coth(pi/2)/2", ""),
        ("Integral(exp(-1e6*(x - 50)^2), (x, 0, oo))", "sqrt(pi)/1000", ""),
        ("Integral(log(x)/sqrt(x), (x, 0, 1))", "-4", ""),
        ("Integral(x^(c - 1)/(1 + x), (x, 0, oo))", "pi/sin(pi*c)", ""),
        ("Integral(min(1, exp(-c*x)), (x, -3, oo))", "3 + 1/c", ""),
    ],
)
def test_known_value(formula, value, where):
    assert audit(formula, value, where=where).verdict == "identical"


def test_series_that_converges_like_a_logarithm():
    series = "Sum(1/(n*log(n)^2), (n, 2, oo))"
    assert audit(series, "2.10974280123689", rtol=1e-14).verdict == "within-tolerance"
    assert audit(series, "2.10974280123789", rtol=1e-14).verdict == "differs"


@pytest.mark.parametrize(
    ("formula", "summed", "why"),
    [
        ("Sum((-1)^n*(1 + 1/(n + 1)), (n, 0, oo))", "1/2 + log(2)", "do not tend to zero"),
        ("Sum((-1)^n/(2 + sin(n^2)), (n, 0, oo))", "1", "do not tend to zero"),
        ("Sum(2^n, (n, 0, oo))", "-1", "grow without bound"),
        ("Sum(exp(-n + n^2/1e4), (n, 0, oo))", "1.582", "grow without bound"),
        ("Sum(1/(n*log(n)), (n, 2, oo))", "1", "too slowly"),
        ("Integral(sin(x), (x, 0, oo))", "1", "do not tend to zero"),
        ("Integral(exp(-x) + 1e-40/(1 + x), (x, 0, oo))", "1", "too slowly"),
        ("Integral(1/x, (x, -1, 2))", "log(2)", "pole at x = 0"),
        ("Integral(1/(x - 1)^2, (x, 0, 2))", "-2", "pole at x = 1"),
    ],
)
def test_divergence_is_not_summed_away(formula, summed, why):
    result = audit(formula, summed, rtol=0.01)
    assert result.verdict == "differs"
    assert "diverges" in result.basis
    assert why in result.basis


def test_narrow_peak_far_out_is_not_missed():
    result = audit("Integral(exp(-x) + exp(-1e8*(x - 500)^2), (x, 0, oo))", "1")
    assert (result.verdict, result.max_relative_error) == ("differs", "1.77e-4")


def test_cancellation_too_deep_to_resolve_is_inconclusive_and_says_so():
    reflected = "Integral(exp(-beta*E)/(1 + exp(beta_0*(E - U_b))), (E, 0, oo))"
    result = audit(f"(1/beta - {reflected})/(2*pi*hbar*Z_a)", "eq2")
    assert (result.verdict, "too wide to decide" in result.basis) == ("inconclusive", True)
