"""The slips that people make in a formula. Mutants apply them; the audit tries to undo them."""

from collections.abc import Callable, Iterator

import sympy as sp

from gamow.derivations.symbols import hbar, omega_a, omega_b

Change = Callable[[sp.Expr], sp.Expr | None]


def one_at_a_time(node: sp.Expr, change: Change) -> Iterator[sp.Expr]:
    """Every expression that results from `change` at a single place where it applies."""
    if (changed := change(node)) is not None:
        yield changed
    if isinstance(node, sp.Derivative):
        return
    places = 1 if isinstance(node, sp.Sum | sp.Integral) else len(node.args)
    for i in range(places):
        for variant in one_at_a_time(node.args[i], change):
            yield node.func(*node.args[:i], variant, *node.args[i + 1 :])


def swap(old: sp.Expr, new: sp.Expr) -> Change:
    return lambda node: new if node == old else None


def swap_function(old: sp.FunctionClass, new: sp.FunctionClass) -> Change:
    return lambda node: new(*node.args) if isinstance(node, old) else None


def flip_exponent(node: sp.Expr) -> sp.Expr | None:
    return sp.exp(-node.args[0]) if isinstance(node, sp.exp) else None


def flip_term(index: int) -> Change:
    return lambda node: (
        node - 2 * node.args[index] if node.is_Add and index < len(node.args) else None
    )


def corruptions(formula: sp.Expr) -> Iterator[tuple[str, sp.Expr]]:
    """The mutants of a formula, each slip at each place where it can happen."""
    yield "factor 2", 2 * formula
    yield "overall sign", -formula
    yield "relative change of 1e-12", formula * (1 + sp.Rational(1, 10**12))
    local = {
        "sign of an exponent": flip_exponent,
        "sign of a term": flip_term(1),
        "sin for sinh": swap_function(sp.sinh, sp.sin),
        "sinh for sin": swap_function(sp.sin, sp.sinh),
        "ω_a for ω_b": swap(omega_b, omega_a),
        "ω_b for ω_a": swap(omega_a, omega_b) if formula.has(omega_b) else lambda node: None,
        "dropped ħ": swap(hbar, sp.Integer(1)),
    }
    for name, change in local.items():
        variants = list(one_at_a_time(formula, change))
        for place, variant in enumerate(variants, start=1):
            yield (f"{name} ({place})" if len(variants) > 1 else name), variant
