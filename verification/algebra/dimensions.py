"""Dimensional analysis. A dimension is a monomial in mass, length, time and temperature."""

from collections.abc import Mapping

import sympy as sp
from sympy.core.function import AppliedUndef

from gamow.derivations.symbols import p

MASS, LENGTH, TIME, TEMPERATURE = sp.symbols("M L T Θ", positive=True)
NUMBER = sp.Integer(1)
ENERGY = MASS * LENGTH**2 / TIME**2
RATE = 1 / TIME
ACTION = ENERGY * TIME

DIMENSIONS: dict[str, sp.Expr] = {
    **dict.fromkeys(["U_b", "E", "E_0", "U()", "E()"], ENERGY),
    **dict.fromkeys(["omega_a", "omega_b", "Gamma()"], RATE),
    **dict.fromkeys(["x", "r", "x_1", "x_2", "x_3"], LENGTH),
    **dict.fromkeys(["beta", "beta_0"], 1 / ENERGY),
    **dict.fromkeys(["k_r", "k_i"], 1 / LENGTH),
    **dict.fromkeys(["hbar", "h"], ACTION),
    **dict.fromkeys(["T", "T_0"], TEMPERATURE),
    "k_B": ENERGY / TEMPERATURE,
    "m": MASS,
    "lambda": LENGTH ** (2 - p),
    "tau_a()": TIME,
}


class DimensionError(ValueError):
    """`term` cannot stand where it does."""

    def __init__(self, term: sp.Expr, reason: str) -> None:
        super().__init__(f"{term} {reason}")
        self.term = term


def _reduced(dimension: sp.Expr) -> sp.Expr:
    powers = sp.powsimp(sp.expand_power_base(dimension, force=True), force=True).as_powers_dict()
    return sp.Mul(*(base ** sp.cancel(power) for base, power in powers.items()))


def name_of(dimension: sp.Expr) -> str:
    """A dimension in words, built from energy where that is shorter."""
    dimension = _reduced(dimension)
    energy_power = dimension.as_powers_dict()[MASS]
    words = dict(
        zip(
            (MASS, LENGTH, TIME, TEMPERATURE),
            sp.symbols("mass length time temperature"),
            strict=True,
        )
    )
    plain = dimension.xreplace(words)
    with_energy = (
        _reduced(dimension / ENERGY**energy_power).xreplace(words)
        * sp.Symbol("energy") ** energy_power
    )
    return (
        "a pure number"
        if dimension == 1
        else min(str(plain), str(with_energy), key=len).replace("**", "^")
    )


def same_dimension(left: sp.Expr, right: sp.Expr) -> bool:
    return bool(_reduced(left / right) == 1)


def dimension_of(node: sp.Expr, known: Mapping[str, sp.Expr] = DIMENSIONS) -> sp.Expr:
    """The dimension of `node`, in which a symbol not `known` is a pure number."""
    if node.is_Symbol or isinstance(node, AppliedUndef):
        return known.get(node.name + ("" if node.is_Symbol else "()"), NUMBER)
    if node.is_Mul:
        return _reduced(sp.Mul(*(dimension_of(factor, known) for factor in node.args)))
    if node.is_Add:
        first, *others = (dimension_of(term, known) for term in node.args)
        for term, other in zip(node.args[1:], others, strict=True):
            if not same_dimension(first, other):
                reason = (
                    f"is {name_of(other)}, but is added to {node.args[0]}, which is "
                    f"{name_of(first)}"
                )
                raise DimensionError(term, reason)
        return first
    if isinstance(node, sp.Sum | sp.Integral):
        return _accumulated(node, known)
    if isinstance(node, sp.Derivative):
        by = sp.Mul(*(dimension_of(v, known) ** order for v, order in node.variable_count))
        return _reduced(dimension_of(node.expr, known) / by)
    if isinstance(node, sp.Abs | sp.re | sp.im):
        return dimension_of(node.args[0], known)
    for argument in node.args[1:] if node.is_Pow else node.args:
        if not same_dimension(dimension := dimension_of(argument, known), NUMBER):
            place = (
                "an exponent"
                if node.is_Pow or node.func is sp.exp
                else f"inside {node.func.__name__}"
            )
            raise DimensionError(
                argument, f"is {name_of(dimension)}, but must be a pure number as it is {place}"
            )
    return _reduced(dimension_of(node.base, known) ** node.exp) if node.is_Pow else NUMBER


def _accumulated(node: sp.Sum | sp.Integral, known: Mapping[str, sp.Expr]) -> sp.Expr:
    """An integration variable has the dimension of its limits, or else the one that fits."""
    *inner, (variable, *ends) = node.limits
    body = node.func(node.function, *inner) if inner else node.function
    fixed = [dimension_of(end, known) for end in ends if end != 0 and not end.is_infinite]
    guesses = [known.get(variable.name, NUMBER), NUMBER, ENERGY, LENGTH, TIME, RATE]
    errors = []
    for guess in [NUMBER] if isinstance(node, sp.Sum) else fixed[:1] or guesses:
        try:
            return _reduced(dimension_of(body, {**known, variable.name: guess}) * guess)
        except DimensionError as error:
            errors.append(error)
    raise errors[0]
