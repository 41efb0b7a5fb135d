"""The formulas that need only ω_a, ω_b and U_b (ħ = ω_a = 1). The rates of two channels add."""

from collections.abc import Callable, Sequence

from mpmath import mp, mpf

from gamow.numerics.rate_tables.cells import FACTORS
from gamow.numerics.thermal.closed_forms import ClosedForms
from gamow.numerics.thermal.parabolic import Parabolic

AT_CROSSOVER = 1e-12  # a typed T_0 is right to this at best

_SIDES = {
    "eq5": ("above", "affleck"),
    "eq10": ("above", "discrete"),
    "bell": ("above", "affleck"),
    "eq7": ("below", "affleck"),
    "eq12": ("below", "discrete"),
}


class ParabolicColumns:
    """One escape channel's. `when_cold` is the formula to advise below T_0."""

    def __init__(self, model: Parabolic, when_cold: str) -> None:
        self.model, self._when_cold, forms = model, when_cold, ClosedForms(model)
        self._warm: dict[str, Callable[[mpf], mpf]] = {
            "discrete": model.discrete,
            "affleck": forms.affleck,
            "classical": forms.classical,
            "eq5": forms.eq5,
            "eq7": forms.eq7,
            # The claim eq10 proves the series equal to this sum, which never cancels.
            "eq10": lambda beta: model.discrete(beta, extended=True),
            "eq12": forms.eq12,
            "wigner": forms.wigner_factor,
            "bell": forms.bell_factor,
        }
        self._cold = {"discrete": model.width(0), "classical": mpf(0), "eq12": forms.eq14()}

    def past_crossover(self, beta: mpf) -> float:
        return float(beta / self.model.beta_0 - 1)

    def at(self, name: str, beta: mpf) -> mpf | str:
        """The value of a formula or tunnelling factor, or why it has none."""
        if name in _SIDES:
            needed, substitute = _SIDES[name]
            excess = self.past_crossover(beta)
            side = "at" if abs(excess) < AT_CROSSOVER else "below" if excess > 0 else "above"
            if side != needed:
                better = self._when_cold if side == "below" else substitute
                return f"holds only {needed} the crossover, and T is {side} T_0; use {better}"
        if mp.isinf(beta):
            return self._cold.get(name, "diverges as T → 0; use discrete")
        return self._warm[name](beta)


def over_channels(channels: Sequence[ParabolicColumns], name: str, beta: mpf) -> mpf | str:
    """A tunnelling factor is that of the lower barrier."""
    first, *others = (c.at(name, beta) for c in (channels[:1] if name in FACTORS else channels))
    for other in others:
        if not isinstance(first, str):
            first = f"at the second barrier it {other}" if isinstance(other, str) else first + other
    return first
