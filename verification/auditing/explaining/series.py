"""Recognise a truncated series: a polynomial whose error falls faster than its last term."""

from collections.abc import Callable, Iterator
from math import comb
from typing import Any

import sympy as sp
from mpmath import mp, mpf

from gamow.derivations.symbols import beta
from gamow.verification.algebra.evaluate import Values
from gamow.verification.auditing.domains.domain import coldness
from gamow.verification.auditing.judging.comparison import Comparison
from gamow.verification.auditing.vocabulary import written_out

_HALVINGS = 16


def _order(comparison: Comparison, start: Values, name: str) -> int | None:
    """The whole number k, if the relative error goes to zero as the k-th power of a variable."""
    errors = []
    for halving in range(_HALVINGS):
        sample = comparison.beside({**start, name: start[name] / 2**halving})
        if sample.trouble or not 100 * sample.noise + 1e-36 < sample.error < mp.inf:
            break
        errors.append(sample.error)
    if len(errors) < 3:
        return None
    slopes = [mp.log(errors[k - 1] / errors[k], 2) for k in (-2, -1)]
    order = int(mp.nint(slopes[-1]))
    return order if order > 0 and all(abs(slope - order) < 0.1 for slope in slopes) else None


def _has_short_polynomial(expression: sp.Expr, variable: sp.Symbol, order: int) -> bool:
    """Whether a factor is a polynomial of several terms, whose powers span less than `order`."""
    for factor in sp.Mul.make_args(written_out(expression)):
        terms = [
            term.as_independent(variable, as_Add=False)[1] for term in sp.Add.make_args(factor)
        ]
        powers = [(variable, 0) if term == 1 else term.as_base_exp() for term in terms]
        if all(base == variable and sp.sympify(power).is_Integer for base, power in powers):
            degrees = [power for _, power in powers]
            if 0 < max(degrees) - min(degrees) < order:
                return True
    return False


def _is_short_polynomial(value: Callable[[Values], Any], at: Values, name: str, order: int) -> bool:
    """For a function: its differences of this order vanish, and it is no constant."""
    try:
        values = [value({**at, name: at[name] * (k + 1) / 2})[0] for k in range(order + 2)]
    except ArithmeticError:
        return False
    differences = (
        sum((-1) ** k * comb(order, k) * values[first + k] for k in range(order + 1))
        for first in (0, 1)
    )
    floor = 2**order * 1e-14 * max(map(abs, values))
    return values[0] != values[-1] and all(abs(difference) < floor for difference in differences)


def truncation(comparison: Comparison, values: Values) -> Iterator[str]:
    subject, reference = comparison.subject, comparison.reference
    if subject.is_costly or reference.of_well:
        return
    shared = subject.symbols & reference.symbols
    variables = [item.variable for item in comparison.domain.ranges if item.variable in shared]
    others = [v for v in variables if v in (item.variable for item in comparison.domain.free)]
    for variable in [beta] if beta in variables else others[:3]:
        name, start = variable.name, dict(values)
        if variable == beta and "omega_b" in values:
            start[name] *= mpf("0.4") / coldness(values)
        order = _order(comparison, start, name)
        if not order:
            continue
        small = "β, which holds at high temperature" if variable == beta else name
        missing = f"of relative order {'β' if variable == beta else name}^{order}"
        if (
            _has_short_polynomial(subject.expression, variable, order)
            if subject.function is None
            else _is_short_polynomial(subject.value, start, name, order)
        ):
            yield f"it is a truncated series in {small}: what it leaves out is {missing}"
        elif reference.expression is not None and _has_short_polynomial(
            reference.expression, variable, order
        ):
            yield f"the reference is a truncated series in {small}: it leaves out terms {missing}"
        return
