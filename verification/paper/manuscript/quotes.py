"""The numbers of the prose, each by a few words around it. `anchors` explains the notation."""

from decimal import Decimal
from operator import neg

from gamow.verification.paper.manuscript.anchors import Quote

_DECADES = " (orders? of magnitude|decades?)"
_DIGITS = " (significant |decimal )?(digits|figures)"


def _listed(before: str, place: int) -> str:
    return f"{before} (@,? (and )?){{{place}}}#"


def _bias(rate: str, name: str, anchor: str, at: str | None = None) -> list[Quote]:
    return [
        Quote(f"cubic.ratio-at-16.{rate}", f"{name}/Γ", rf"{anchor}\(r=#\)", at),
        Quote(f"bias.{rate}", f"the bias from {name}", rf"{anchor}\(r=@\)…by #%", at),
    ]


_CUBIC_LEVELS = [
    Quote(
        "cubic.level-count.exact", "the number of levels", "supports # quasi bound", well="cubic"
    ),
    Quote("cubic.level-count.exact", "the number of levels", "the # exact quasi bound"),
    Quote("cubic.level-count.bs", "the number of Bohr-Sommerfeld levels", "# for bohr sommerfeld"),
    Quote("cubic.level-count.ho", "the number of harmonic levels", "only # for the harmonic"),
    Quote("cubic.gamma5", "Γ_5", "Γ_5=#"),
    Quote("cubic.e6", "E_6", "e_6=#"),
    Quote("cubic.gamma6", "Γ_6", "Γ_6=#"),
    Quote("table1.e-ho.5", "the harmonic E_5", r"e(_5\^ho|\^ho_5)=#"),
    Quote("cubic.uniform-level-error.best", "the least error of P/τ", "to between #%? (and|to) @%"),
    Quote("eq9", "the largest error of P/τ", "to between @%? (and|to) #%"),
    Quote("cubic.width-span", "the number of decades of the widths", f"across #{_DECADES}"),
    Quote("cubic.uniform-level-error.0", "the error of P/τ for n = 0", r"ground state\(#%\)"),
    Quote(
        "cubic.uniform-level-error.0", "the error of Γ_U at T = 0", "limit #% below", convert=neg
    ),
    Quote("cubic.uniform-level-error.5", "the error of P/τ for n = 5", r"highest level\(#%\)"),
    Quote("cubic.uniform-level-error.5", "the error of P/τ for n = 5", "residual #%", convert=neg),
    Quote("cubic.top-level-gap", "U_b − E_5", "lies within #(ħω_a)? of the barrier"),
    *(
        Quote(f"cubic.hw-factor.{n}", f"P_b/τ over Γ_{n}", _listed("rates by factors( of)?", n))
        for n in range(6)
    ),
    Quote("cubic.top-level-agreement", "the gap between P_b and P", "values agree to within #%"),
    Quote(
        "cubic.top-level-ratio.hw", "P_b/τ over Γ_5", r"\(# (against|versus|vs) @,? as fractions"
    ),
    Quote(
        "cubic.top-level-ratio.uniform", "P/τ over Γ_5", r"\(@ (against|versus|vs) #,? as fractions"
    ),
    Quote("cubic.ladder-shift", "the shift of level 5", "amount reaching #(ħω_a)? at n=5"),
    Quote("cubic.ladder-shift", "the shift of level 5", "ħω_a, against #ħω_a in the cubic"),
]

_RATES = {"discrete": ("Γ_D", "Γ_d"), "hw": ("Γ_HW", "Γ_hw"), "uniform": ("Γ_U", "Γ_u")}
_SHARE = "the share from above the top"
_CUBIC_RATES = [
    Quote("cubic.ratio-at-16.affleck", "Γ_A/Γ", "already exceeds…factor( of)? #", "16"),
    Quote("cubic.ratio-at-16.affleck", "Γ_A/Γ", "factor( of)? @, against # in the cubic", "16"),
    Quote("cubic.ratio-at-16.affleck", "Γ_A/Γ", "and a factor( of)? # to @ kj"),
    Quote("cubic.discrete-plateau", "Γ_D/Γ at T = 0", "# times too (high|large)"),
    Quote("cubic.uniform-max-error", "the largest error of Γ_U", "maximum deviation of #% and a"),
    Quote("cubic.above-barrier-share.half", _SHARE, "supplies #% of the total rate", "0.5"),
    Quote("cubic.above-barrier-share.half", _SHARE, "supplies #% of the total at", "0.5"),
    Quote("cubic.above-barrier-share.one", _SHARE, "total rate at b=@ and #%", "1"),
    *(
        Quote(f"cubic.ratio-at-{beta}.{rate}", f"{name}/Γ", f"{symbol}/Γ=#", beta)
        for beta in ("1", "16")
        for rate, (name, symbol) in _RATES.items()
    ),
    Quote("cubic.d-over-hw.half", "Γ_D/Γ_HW", "Γ_d/Γ_hw (is|=) #", "0.5"),
    Quote("cubic.d-over-hw.dip", "the minimum of Γ_D/Γ_HW", "dips to # (around|near|at)"),
    Quote("cubic.d-over-hw.dip-position", "βħω_a at the dip", "dips to @ (around|near|at) b=#"),
    Quote(
        "cubic.above-barrier-parts",
        "their difference",
        "contributions agreeing to within #%",
        "0.5",
    ),
    Quote("cubic.sub-barrier-ratio.1", "the cubic ratio", "against # and @ for the cubic"),
    Quote("cubic.sub-barrier-ratio.3", "the cubic ratio", "against @ and # for the cubic"),
]

_QUINTIC = [
    Quote(
        "quintic.level-count.exact",
        "the number of levels",
        "supports # quasi bound",
        well="quintic",
    ),
    Quote(
        "quintic.level-count.bs quintic.level-count.ho", "the number of levels", "levels, # in both"
    ),
    Quote("quintic.crossover", "k_B T_0", "moves to k_b t_0=(…=)?#ħω_a"),
    Quote(
        "quintic.ratio-at-16.affleck",
        "the quintic Γ_A/Γ",
        "now exceeds…factor( of)? #, against",
        "16",
    ),
    Quote(
        "quintic.uniform-max-error",
        "the largest error of Γ_U",
        "maximum deviation…is #%, reached at",
    ),
    Quote("quintic.discrete-plateau", "Γ_D/Γ at T = 0", "too (high|large),? by a factor( of)? #"),
    *(
        Quote(f"quintic.e-bs.{n}", f"the quintic E_{n}^BS", _listed("sommerfeld levels are", n))
        for n in range(5)
    ),
    Quote("quintic.ladder-shift", "the largest shift", "deviating from…by at most #"),
    Quote("quintic.sub-barrier-ratio.1", "the quintic ratio", "in the ratio # at", "1"),
    Quote("quintic.sub-barrier-ratio.3", "the quintic ratio", "in the ratio @ at b=@ and #", "3"),
    Quote("quintic.d-over-hw-bound", "|Γ_D/Γ_HW − 1|", "remains within #% of (unity|one|1)"),
]

_DISCUSSION = [
    Quote("headline.nine-percent", "the error of Γ_U", "stays within #% of the exact rate"),
    Quote("headline.nine-percent", "the error of Γ_U", "to better than #% over"),
    Quote("headline.eleven-decades", "the number of decades", f"exact rate over #{_DECADES}"),
    Quote("headline.eleven-decades", "the number of decades", f"than @% over #{_DECADES}"),
    *_bias("uniform", "Γ_U", "uniform formula"),
    *_bias("discrete", "Γ_D", "discreti[sz]ed formula"),
    *_bias("affleck", "Γ_A", "formula at b=@", "16"),
    Quote("hydrogen.crossover", "T_0 in K", "k, (namely|that is|ie),? t_0=# k"),
    Quote("hydrogen.kj-20", "the bias in kJ/mol", "corresponds to (about |roughly |=)?# kj"),
    Quote("hydrogen.kcal-20", "the bias in kcal/mol", r"mol(\^-1)?\(# kcal"),
    Quote("hydrogen.kj-269", "the bias in kJ/mol", "and a factor( of)? @ to # kj"),
]

_FORMULAS_AND_APPENDIX = [
    Quote("text.poisson-size.cubic", "2/sinh(πω_b/ω_a)", "# for (ω_a=ω_b|ω_b=ω_a)"),
    Quote("text.poisson-size.quintic", "2/sinh(πω_b/ω_a)", "and # for ω_b=√@ω_a"),
    Quote("text.theta-value.cubic", "the bound on θ", ",?#,?&?(for |if )?p=3,? @"),
    Quote("text.theta-value.quintic", "the bound on θ", "p=@,? #,?&?(for |if )?p=5"),
    Quote("eq23", "U_b", "√@, namely u_b=#", convert=lambda value: value + Decimal("0e-15")),
    Quote("precision.fifty-digits", "the precision needed", f"working at #{_DIGITS}"),
    Quote(
        "stability.positions", "the number of stable digits", f"positions are stable to #{_DIGITS}"
    ),
    Quote(
        "stability.quintic-widths",
        "the number of stable digits",
        f"widths are stable to #{_DIGITS}",
    ),
    Quote("stability.width-ratio", "the number of decades", f"width is #{_DECADES} smaller"),
    Quote("siegert.agreement", "the number of matching digits", f"the entries…to #{_DIGITS}"),
]

NUMBERS = [*_CUBIC_LEVELS, *_CUBIC_RATES, *_QUINTIC, *_DISCUSSION, *_FORMULAS_AND_APPENDIX]
