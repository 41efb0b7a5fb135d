"""The value that a formula of the manuscript gives to the quantity on its left."""

from functools import lru_cache

import sympy as sp

from gamow.numerics.arithmetic.errors import InputError
from gamow.verification.notation.as_printed import left_side, read_operator, read_printed
from gamow.verification.paper.manuscript.formulas import Known

_RATES = {f"Gamma_{name}": sp.Dummy(f"Γ_{name}", positive=True) for name in "A D U HW cl".split()}


@lru_cache(maxsize=4096)
def _read(text: str, names: tuple[tuple[str, sp.Expr], ...], is_operator: bool) -> sp.Expr | str:
    try:
        return read_operator(text) if is_operator else read_printed(text, names=dict(names))
    except InputError as error:
        return f"cannot be read: {error}"


def read_side(
    known: Known, text: str, definitions: tuple[str, ...] = (), **names: sp.Expr
) -> sp.Expr | str:
    """Its value, or why it has none. A name that is unknown may be among the `definitions`."""
    scope = (*known.names, *names.items())
    texts = (text + more for more in ("", *filter(None, definitions)))
    values = (_read(one, scope, known.is_operator) for one in texts)
    first = next(values)
    return (
        next((v for v in values if not isinstance(v, str)), first)
        if isinstance(first, str)
        else first
    )


def solved(
    known: Known, left: str | None, right: str, definitions: tuple[str, ...]
) -> sp.Expr | str:
    """`left` is None if it is the usual one. Otherwise the equation is solved for that."""
    if left is None:
        return read_side(known, right, definitions)
    unknown = sp.Dummy(positive=True)
    above, _, below = known.quantity.partition("/")
    names = _RATES | ({above: unknown * _RATES.get(below, 1)} if above else {})
    this, that = (read_side(known, side, definitions, **names) for side in (left, right))
    if isinstance(that, str):
        return that
    if isinstance(this, str) and (name := left_side(f"{left} = 1")) and "/" not in name:
        return that  # the quantity has been given another name
    if not isinstance(this, str) and (this - that).has(unknown):
        factor, rest = this.as_independent(unknown, as_Add=False)
        if rest == sp.log(unknown):
            value = sp.exp(that / factor)
        elif rest.is_Pow and rest.base == unknown and rest.exp.is_Rational:
            value = (that / factor) ** (1 / rest.exp)
        else:
            solution, value = sp.solve_linear(this, that, symbols=[unknown])
            value = value if solution == unknown else unknown
        value = sp.factor_terms(value) if value.has(*_RATES.values()) else value
        if not value.has(unknown, *_RATES.values()):
            return value
    return f"has another quantity on its left: {' '.join(left.split())[:60]}"
