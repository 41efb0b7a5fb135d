"""Expressions and derivations as the records hold them."""

import sympy as sp

from gamow.derivations.steps import Derivation
from gamow.verification.results import DerivedStep, Expression


def python(expression: sp.Expr) -> str:
    """Source that runs with SymPy's or mpmath's functions."""
    return str(expression).replace("lambda", "lam")


def typeset(expression: sp.Expr) -> Expression:
    return Expression(sp.latex(expression), python(expression))


def steps_of(derivation: Derivation) -> tuple[DerivedStep, ...]:
    return tuple(
        DerivedStep(
            step.rule, step.assumptions, typeset(step.result), step.lemma and step.lemma.name
        )
        for step in derivation.steps
    )
