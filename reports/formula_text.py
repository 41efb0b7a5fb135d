"""A stored formula as one would type it in a note: ω_b sinh(βħω_a/2)/(2π).

It works from the formula's text in SymPy's spelling, which is parsed and never evaluated.
"""

import ast
import re

_LETTERS = dict(
    zip(
        "alpha beta gamma Gamma delta Delta epsilon zeta theta kappa lam mu nu pi sigma tau phi "
        "psi omega hbar oo".split(),
        "α β γ Γ δ Δ ε ζ θ κ λ μ ν π σ τ φ ψ ω ħ ∞".split(),
        strict=True,
    )
)
_FUNCTIONS = {
    "gamma": "Γ",
    "loggamma": "ln Γ",
    "log": "ln",
    "sqrt": "√",
    "re": "Re",
    "im": "Im",
    "elliptic_e": "E",
    "elliptic_k": "K",
}
_SUPERSCRIPTS = str.maketrans("0123456789", "⁰¹²³⁴⁵⁶⁷⁸⁹")
_SUBSCRIPTS = str.maketrans("0123456789", "₀₁₂₃₄₅₆₇₈₉")
_SUM, _PRODUCT, _POWER, _ATOM = range(4)  # how tightly each binds
# Single letters and numbers are written together, as in 2πħ; a subscript or a function is set off.
_ENDS_IN_A_SYMBOL = re.compile(r"(^|[ (−])\d*[^\W\d_]*$")
_STARTS_WITH_A_SYMBOL = re.compile(r"[^\W\d_](?![^\W_]|\()")


def _name(name: str) -> str:
    stem, mark, index = name.partition("_")
    return "i" if name == "I" else _LETTERS.get(stem, stem) + mark + index


def _call(name: str, arguments: list[ast.expr]) -> tuple[str, int]:
    match name, arguments:
        case "Eq", [left, right]:
            return f"{_text(left)} = {_text(right)}", _SUM
        case "Abs", [inside]:
            return f"|{_text(inside)}|", _ATOM
        case "Sum", [term, ast.Tuple([index, low, high])]:
            return f"Σ({_text(index)} = {_text(low)}…{_text(high)})[{_text(term)}]", _ATOM
        case "Integral", [term, ast.Tuple([variable, low, high])]:
            return f"∫({_text(variable)} = {_text(low)}…{_text(high)})[{_text(term)}]", _ATOM
        case "Derivative", [function, ast.Name() as variable]:
            return f"d/d{_text(variable)}[{_text(function)}]", _ATOM
        case "Derivative", [function, ast.Tuple([variable, ast.Constant(2)])]:
            return f"d²/d{_text(variable)}²[{_text(function)}]", _ATOM
        case "hyper", [ast.Tuple(upper), ast.Tuple(lower), argument]:
            orders = f"{len(upper)}F{len(lower)}".translate(_SUBSCRIPTS)
            groups = (", ".join(map(_text, group)) for group in (upper, lower, [argument]))
            return f"{orders}({'; '.join(groups)})", _ATOM
    return f"{_FUNCTIONS.get(name, _name(name))}({', '.join(map(_text, arguments))})", _ATOM


def _written(node: ast.expr) -> tuple[str, int]:
    match node:
        case ast.Name(name):
            return _name(name), _ATOM
        case ast.Call(ast.Name(name), arguments, []):
            return _call(name, arguments)
        case ast.Tuple(parts):
            return f"({', '.join(map(_text, parts))})", _ATOM
        case ast.UnaryOp(ast.USub(), operand):
            return f"−{_text(operand, _PRODUCT)}", _PRODUCT
        case ast.BinOp(left, ast.Add() | ast.Sub() as sign, right):
            mark = "+" if isinstance(sign, ast.Add) else "−"
            return f"{_text(left)} {mark} {_text(right, _PRODUCT)}", _SUM
        case ast.BinOp(left, ast.Mult(), right):
            # a/b c would read as a/(b c).
            is_quotient = isinstance(left, ast.BinOp) and isinstance(left.op, ast.Div)
            first = _text(left, _POWER if is_quotient else _PRODUCT)
            second = _text(right, _POWER)
            touch = _ENDS_IN_A_SYMBOL.search(first) and _STARTS_WITH_A_SYMBOL.match(second)
            return f"{first}{'' if touch else ' '}{second}", _PRODUCT
        case ast.BinOp(left, ast.Div(), right):
            return f"{_text(left, _PRODUCT)}/{_text(right, _POWER)}", _PRODUCT
        case ast.BinOp(base, ast.Pow(), ast.Constant(int(exponent))):
            return _text(base, _ATOM) + str(exponent).translate(_SUPERSCRIPTS), _POWER
        case ast.BinOp(base, ast.Pow(), exponent):
            return f"{_text(base, _ATOM)}^{_text(exponent, _ATOM)}", _POWER
    return ast.unparse(node), _ATOM if isinstance(node, ast.Constant) else _SUM


def _text(node: ast.expr, binding: int = _SUM) -> str:
    text, own = _written(node)
    return text if own >= binding else f"({text})"


def formula_text(python: str) -> str:
    """The formula with its Greek letters, and no signs for products; unchanged if it is no formula.

    >>> formula_text("omega_a*exp(-U_b*beta)/(2*pi)")
    'ω_a exp(−U_b β)/(2π)'
    """
    try:
        return _text(ast.parse(python, mode="eval").body)
    except (SyntaxError, ValueError, RecursionError, MemoryError):
        return python
