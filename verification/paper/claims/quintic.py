"""Section III: the quintic well, and what its comparison with the cubic one shows."""

from typing import Any

from mpmath import mp

from gamow.numerics.arithmetic.precision import decimal, to_mpf
from gamow.numerics.wells.geometry import geometry
from gamow.numerics.wells.polynomial import FamilyWell, family_well
from gamow.verification.claim import IfWrong, claim
from gamow.verification.judges import Number
from gamow.verification.paper.claims.readings import (
    LADDERS,
    RANGE,
    at,
    level_count,
    part_ratio,
    ratio,
    worst_error,
)
from gamow.verification.paper.extrema import largest_deviation
from gamow.verification.paper.routes import CUBIC, FIRST, QUINTIC, Route

PLACE = "Sec. III, the quintic well"

_HOT = 0.05
_EQUAL_COUNTS = family_well(3, "4.6")


def _explain_bound() -> tuple[str, str]:
    peak = worst_error(FIRST, QUINTIC, "discrete", "hw")
    hot = ", and ".join(
        f"{decimal(ratio(FIRST, QUINTIC, 'discrete', b, 'hw'), 3)} at βħω_a = {b}"
        for b in (0.2, _HOT)
    )
    return (
        f"The ratio is {hot}. It tends to 0 as T → ∞, because the Z_a of Γ_HW stops at the "
        f"barrier top. Inside the plotted range it is {decimal(peak.value, 3)} % from 1 at βħω_a "
        f"= {decimal(peak.beta, 3)}.",
        f"For 0.5 ≤ βħω_a ≤ 16 the ratio is within {decimal(mp.ceil(10 * peak.value) / 10, 2)} % "
        "of 1.",
    )


def _growth(route: Route, well: FamilyWell) -> Any:
    return mp.log(ratio(route, well, "affleck", 17) / ratio(route, well, "affleck", 16))


def _ladder_error(route: Route, well: FamilyWell) -> Any:
    """The largest |Γ_D/Γ_HW − 1| from βħω_a = 0.5 to the cubic crossover, per cent."""
    return largest_deviation(lambda beta: ratio(route, well, "discrete", beta, "hw"), (0.5, 6.28))


def _explain_mechanism() -> tuple[str, str]:
    equal, unequal = _ladder_error(FIRST, _EQUAL_COUNTS), _ladder_error(FIRST, CUBIC)
    well = FIRST.of(_EQUAL_COUNTS)
    return (
        f"The cubic well with U_b = 4.6 has {len(well.bs_levels)} Bohr-Sommerfeld and "
        f"{well.harmonic_count} harmonic levels below the top. Yet Γ_D/Γ_HW is "
        f"{decimal(equal.value, 2)} % from 1 at βħω_a = {decimal(equal.beta, 3)}, more than the "
        f"{decimal(unequal.value, 2)} % at U_b = 5, where the counts differ.",
        "The displacement of the levels next to the top matters, whether or not it changes their "
        f"number. Here level 4 is displaced by {decimal(4.5 - well.bs_levels[4], 2)} ħω_a.",
    )


CLAIMS = [
    *(
        claim(
            f"quintic.level-count.{kind}",
            PLACE,
            f"The number of {name} levels below the top.",
            Number("5", at(level_count, QUINTIC, kind), relation="="),
        )
        for kind, name in LADDERS.items()
    ),
    claim(
        "quintic.crossover",
        PLACE,
        "k_B T_0.",
        Number("0.28", lambda r: to_mpf(geometry(QUINTIC).omega_b) / (2 * mp.pi)),
    ),
    claim(
        "quintic.ratio-at-16.affleck",
        PLACE,
        "Γ_A/Γ at βħω_a = 16.",
        Number("724", at(ratio, QUINTIC, "affleck", 16), certified=True),
    ),
    claim(
        "quintic.faster-divergence",
        PLACE,
        "Γ_A/Γ grows faster for the quintic well than for the cubic one.",
        Number(
            "1.00",
            lambda r: _growth(r, QUINTIC) / _growth(r, CUBIC),
            relation=">",
            title="The ratio of the logarithmic slopes at βħω_a = 16.5",
        ),
        note=lambda: (
            "As T → 0 both slopes tend to ħω_a/2 (Eq. 13); only the prefactor then differs."
        ),
    ),
    claim(
        "quintic.uniform-max-error",
        PLACE,
        "The largest error of Γ_U, per cent, which is at the cold end.",
        Number("7.8", lambda r: worst_error(r, QUINTIC, "uniform").value),
        Number(
            "16.0",
            lambda r: worst_error(r, QUINTIC, "uniform").beta,
            title="βħω_a where it is reached",
        ),
        reading=RANGE,
    ),
    claim(
        "quintic.discrete-plateau",
        PLACE,
        "Γ_D/Γ at T = 0.",
        Number("18.4", lambda r: r.quintic.harmonic_width(0) / r.quintic.widths[0], certified=True),
    ),
    *(
        claim(
            f"quintic.e-bs.{n}",
            PLACE,
            f"Bohr-Sommerfeld position of level {n}.",
            Number(value, at(lambda r, n: r.quintic.bs_levels[n], n), certified=True),
        )
        for n, value in enumerate(["0.49999", "1.49913", "2.49317", "3.47233", "4.41461"])
    ),
    claim(
        "quintic.ladder-shift",
        PLACE,
        "The Bohr-Sommerfeld levels are 0.09 from the harmonic ones at most.",
        Number(
            "0.09",
            lambda r: max(abs(n + 0.5 - e) for n, e in enumerate(r.quintic.bs_levels)),
            relation="≤",
        ),
    ),
    *(
        claim(
            f"quintic.sub-barrier-ratio.{beta}",
            PLACE,
            f"The sub-barrier part of Γ_D over that of Γ_HW at βħω_a = {beta}.",
            Number(value, part_ratio(QUINTIC, 0, beta)),
        )
        for beta, value in [(1, "1.31"), (3, "1.07")]
    ),
    claim(
        "quintic.d-over-hw-bound",
        PLACE,
        "Γ_D/Γ_HW is within 8 % of 1 at every temperature.",
        Number(
            "8",
            lambda r: 100 * abs(ratio(r, QUINTIC, "discrete", _HOT, "hw") - 1),
            relation="≤",
            title=f"Its distance from 1 at βħω_a = {_HOT}, per cent",
        ),
        Number(
            "8",
            lambda r: worst_error(r, QUINTIC, "discrete", "hw").value,
            relation="≤",
            title="Its largest distance from 1 on the plotted range, per cent",
        ),
        reading=(
            "Both readings were tried, every temperature and only 0.5 ≤ βħω_a ≤ 16; neither holds."
        ),
        if_wrong=IfWrong(
            _explain_bound,
            impact="None: on the plotted range the quintic ratio is still much nearer to 1 than "
            "the cubic one.",
        ),
    ),
    claim(
        "quintic.level-count-mechanism",
        PLACE,
        "Above T_0, Γ_D is spoilt by a wrong number of levels below the top, more than by their "
        "displacement.",
        Number(
            "1.00",
            lambda r: _ladder_error(r, _EQUAL_COUNTS).value / _ladder_error(r, CUBIC).value,
            relation="<",
            title="The ladder's worst error with equal counts (cubic, U_b = 4.6) over that with "
            "unequal counts (U_b = 5)",
        ),
        reading=(
            "Taken as a statement about the mechanism, which should then hold for a neighbouring "
            "well of the same family."
        ),
        if_wrong=IfWrong(
            _explain_mechanism,
            impact="The explanation that closes Sec. III depends on it. The formulas and "
            "the 9 % do not.",
            affects_conclusion=True,
        ),
    ),
]
