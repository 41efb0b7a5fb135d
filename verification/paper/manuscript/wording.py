"""The claims that the paper makes in words, and the conditions that its numbers rest on."""

from functools import partial
from operator import le

from gamow.verification.paper.manuscript.anchors import Given, Quote

_WORDS = {
    "eq1.split": "splitting…avoids",
    "text.spurious-pole.eq5": "(apparent|spurious) (divergence|pole)…art[ei]fact",
    "text.spurious-pole.eq10": "inherits…(pole|divergence)",
    "text.poisson-m0": "m=@ term (gives|yields|reproduces|is)",
    "text.poisson-vanishes": "(vanishes|to zero) linearly",
    "text.unit-slope": "simple zero…(unit slope|slope (one|1))",
    "dunham.0": "reduced by…order of magnitude",
    "dunham.5": "corrections…(degrades?|worsens?)",
    "cubic.hw-monotonic": r"(?<!not\s)(decreases|shrinks|approach…) monotonically",
    "cubic.ladder-error-grows": "error (which|that) (instead )?(grows|increases) with n",
    "cubic.saturation": "saturated (to|at) (unity|one|1)",
    "cubic.ho-non-monotonic": "(non|not) monotonic in n",
    "cubic.ladder-error-near-crossover": "near and above…entire error",
    "cubic.d-over-hw.cold": "returns to (be close to )?(unity|one|1)",
    "quintic.faster-divergence": "divergence…is faster",
    "quintic.level-count-mechanism": "not so much the displacement",
    "precision.determinant-underflows": "determinant (itself )?underflows",
    "precision.double-fails": "lost…(round off|rounding)…double precision",
    "precision.entirely-lost": "lost…(round off|rounding)…double precision",
    "quintic.resonance": "widths are stable to|quintic…widths…(digits|figures)",
    "stability.cubic-widths": "stable only (within|for)",
    "stability.towards-bound": "pushed towards? the bound",
}
_EXCITED = "excited states up to n=#"

WORDS = [
    *(Quote(claim, "", anchor) for claim, anchor in _WORDS.items()),
    *(Quote(f"dunham.{n}", "", _EXCITED, stated_if=partial(le, n)) for n in range(1, 5)),
]

_TO = "(-| to | and )"
_LIMIT = r"[→\[\s]*t→#"

CONDITIONS = [
    Given("table1", "U_b", "widths of the cubic potential with u_b=#", "5"),
    Given("eq23", "U_b", r"cubic potential with u_b=#ħω_a(\. horizontal| as a function)", "5"),
    Given("quintic.level-count", "U_b", "again set u_b=#", "5"),
    Given("bias", "U_b", "cubic model with u_b=#ħω_a, the uniform", "5"),
    Given("eq23", "1/λ²", "choose λ=1/√#", "30"),
    Given("eq22", "the parity of p", r"/p\),? p (?P<it>odd|even)", "odd"),
    Given("quintic.level-count", "p", r"quintic potential\(p=#\)", "5"),
    Given("text.poisson-size.quintic", "ω_b²/ω_a²", "and @ for ω_b=√#ω_a", "3"),
    Given("text.poisson-m0", "m", "the m=# term gives", "0"),
    Given("text.sine-integral", "the least c", r"c=β/β_0 \(#, @\)", "0"),
    Given("text.sine-integral", "the largest c", r"c=β/β_0 \(@, #\)", "1"),
    Given("eq13", "the limit of T", f"/2{_LIMIT}", "0"),
    Given("eq13", "the limit", r"/2[→\[\s]*t→@[→\]]*#", "∞"),
    Given("eq14", "the limit of T", f"Γ_d{_LIMIT}", "0"),
    Given("eq20", "the limit of T", f"Γ_u{_LIMIT}", "0"),
    Given("text.unit-slope", "the power in h(E)", r"ln det…/de\]\^(?P<it>-?\d+)", "-1"),
    Given("dunham.[0-4]", "the gain in decades", "reduced by (roughly|about) # orders? of", "1"),
    Given("dunham.5", "n", "by contrast, the n=# state", "5"),
    Given("cubic.top-level-agreement", "n", "for n=# the hill wheeler and kemble", "5"),
    Given("hydrogen", "ħω_b/k_B in K", "barrier with ħω_b/k_b=# k", "1500"),
    Given("hydrogen.kj-20 hydrogen.kcal-20", "the factor", "factor of # in the rate corr", "20"),
    Given("hydrogen.kj-269", "the factor", "and a factor( of)? # to @ kj", "269", tolerance=0.01),
    Given("stability.positions", "the least N", rf"size\(n=#{_TO}@\)", "120"),
    Given("stability.positions", "the largest N", rf"size\(n=@{_TO}#\)", "1200"),
    Given("stability.quintic-widths", "the least θ", f"digits within θ=#{_TO}@", "0.20"),
    Given("stability.quintic-widths", "the largest θ", f"digits within θ=@{_TO}#", "0.38"),
    Given("stability.cubic-widths", "the least θ", f"only within θ=#{_TO}@", "0.48"),
    Given("stability.cubic-widths", "the largest θ", f"only within θ=@{_TO}#", "0.55"),
]
