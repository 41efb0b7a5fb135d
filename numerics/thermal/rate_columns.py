"""Every rate formula on one well, with the reason wherever one has no value (ħ = ω_a = 1)."""

from collections.abc import Callable

from mpmath import mp, mpf

from gamow.numerics.arithmetic.public_calls import Progress
from gamow.numerics.spectrum.polynomial.polynomial_levels import reduced_resonances
from gamow.numerics.thermal.closed_forms import ClosedForms
from gamow.numerics.thermal.level_rates import Semiclassics
from gamow.numerics.thermal.parabolic import Parabolic
from gamow.numerics.wells.polynomial import Well

FORMULAS = (
    "exact",
    "uniform",
    "hill_wheeler",
    "discrete",
    "affleck",
    "classical",
    "eq5",
    "eq7",
    "eq10",
    "eq12",
)
AT_CROSSOVER = 1e-12  # a typed T_0 is right to this at best

_NEAR_TOP = 0.13  # in ħω_b; about where the uniform formula leaves its 9 % in the validity map
_SIDES = {
    "eq5": ("above", "affleck"),
    "eq10": ("above", "discrete"),
    "bell": ("above", "affleck"),
    "eq7": ("below", "affleck"),
    "eq12": ("below", "discrete"),
}
_NEEDS_POTENTIAL = (
    "needs the whole potential, which ω_a, ω_b and U_b do not fix; give a power or a polynomial, "
    "or use discrete"
)
_NO_LEVEL = "no level lies below the barrier top, so its Z_a is empty; use discrete"


class Formulas:
    """Use it at one working precision."""

    def __init__(
        self, model: Parabolic, well: Well | None, digits: int, progress: Progress | None
    ) -> None:
        self.model, forms = model, ClosedForms(model)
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
        self._absent = dict.fromkeys(FORMULAS[:3], _NO_LEVEL if well else _NEEDS_POTENTIAL)
        self.warnings: list[str] = []
        if well:
            self._add_well(well, digits, progress)
        self.reference = next(name for name in ("exact", "discrete") if name in self._warm)

    def _add_well(self, well: Well, digits: int, progress: Progress | None) -> None:
        found, exact = Semiclassics(well), reduced_resonances(well, digits, progress=progress)
        if exact:
            self._warm["exact"], self._cold["exact"] = found.reference(exact), exact[0].gamma
        if found.levels:
            self._warm |= {"uniform": found.uniform, "hill_wheeler": found.hill_wheeler}
            self._cold |= {
                "uniform": found.uniform_widths[0],
                "hill_wheeler": found.hill_wheeler_widths[0],
            }
        highest = max(
            [*found.levels[-1:], *(level.energy for level in exact[-1:])], default=-mp.inf
        )
        gap = self.model.barrier - highest
        if gap < _NEAR_TOP * self.model.omega_b or len(exact) != len(found.levels):
            self.warnings.append(
                f"a level lies just under the barrier top ({mp.nstr(gap, 2)} ħω_a below it), "
                "where its "
                "semiclassical width is poor and the split of Eq. 1 is arbitrary; the paper's 9 "
                "% does not apply"
            )

    def at(self, name: str, beta: mpf) -> mpf | str:
        """The value of a formula or tunnelling factor, or why it has none."""
        if name not in self._warm:
            return self._absent[name]
        if name in _SIDES:
            needed, substitute = _SIDES[name]
            excess = beta / self.model.beta_0 - 1
            side = "at" if abs(excess) < AT_CROSSOVER else "below" if excess > 0 else "above"
            if side != needed:
                better = (
                    "uniform"
                    if side == "below" and "uniform" in self._warm
                    else "discrete"
                    if side == "below"
                    else substitute
                )
                return f"holds only {needed} the crossover, and T is {side} T_0; use {better}"
        if mp.isinf(beta):
            return self._cold.get(name, "diverges as T → 0; use discrete")
        return self._warm[name](beta)
