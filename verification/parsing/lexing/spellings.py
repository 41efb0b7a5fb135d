"""The ways in which people write each name, function and operator."""

GROUP = r"\{(?:[^{}]|\{[^{}]*\})*\}"  # braces, which may hold one more level of them

GREEK = dict(
    zip(
        "αβγδεϵζηθϑκλμνξπρστφϕχψωΓΔΘΛΦΨΩħ",
        "alpha beta gamma delta epsilon epsilon zeta eta theta theta kappa lambda mu nu xi pi rho "
        "sigma tau phi phi chi psi omega Gamma Delta Theta Lambda Phi Psi Omega hbar".split(),
        strict=True,
    )
)
GREEK_COMMANDS = {
    **{prefix + name: name for name in GREEK.values() for prefix in ("", "var", "up")},
    "hslash": "hbar",
    "varpi": "varpi",
    "ell": "ell",
}

ACCENTS = {
    **dict.fromkeys(["tilde", "widetilde", "\u0303"], "tilde"),
    **dict.fromkeys(["bar", "overline", "\u0304", "\u0305"], "bar"),
    **dict.fromkeys(["hat", "widehat", "\u0302"], "hat"),
    **dict.fromkeys(["mathcal", "mathscr", "cal"], "cal"),
    **dict.fromkeys(["dot", "\u0307"], "dot"),
    **{name: name for name in ("ddot", "vec", "check", "breve", "underline")},
}
MARKS = {
    **dict.fromkeys(["‡", "≠", "#", r"\neq", r"\ne", r"\#"], "‡"),
    **dict.fromkeys(["*", "∗", r"\ast", r"\star"], "*"),
    **dict.fromkeys(["'", "′", r"\prime"], "'"),
    **dict.fromkeys(["°", "⦵", r"\circ", r"\ominus"], "°"),
    "″": "''",
    "†": "†",
}
# Superscripts that are labels even in italics.
LABELS = {"ho", "HO", "BS", "TS", "TST", "HTST", "WKB", "cl", "eff", "qm", "QM"}

_OTHER_SPELLINGS = {
    "omega_a": "omegaa omegaA omega_A w_a wa",
    "omega_b": "omegab omegaB omega_B w_b wb omega‡",
    "U_b": "Ub UB U_B u_b ub V_b Vb DeltaU DeltaV",
    "beta_0": "beta0 beta_c",
    "T_0": "T0 T_c Tc",
    "E_0": "E0",
    "k_B": "kB kb k_b KB",
    "kT": "kBT kbT",
    "hbar": "h_bar HBAR hBar",
    "m": "mass",
    "T": "temperature",
    "Z_a": "Za",
    "P_b": "Pb",
    "x_b": "xb",
    "lambda": "lam lambda_",
    "pi": "PI Pi",
    "oo": "inf Inf infinity Infinity infty",
    "i": "I im",
}
SPELLINGS = {
    other: name for name, others in _OTHER_SPELLINGS.items() for other in (name, *others.split())
}

_CIRCULAR = ["sin", "cos", "tan", "sinh", "cosh", "tanh"]
_ELEMENTARY = [*_CIRCULAR, *"cot sec csc coth sech csch exp log sqrt abs erf erfc max min".split()]
_OTHER_FUNCTIONS = {
    "log": "ln log_e alog",
    "log10": "log_10 lg Log10 dlog10",
    "log2": "log_2 Log2",
    "csc": "cosec",
    "csch": "cosech",
    "abs": "fabs",
    "pow": "power Power",
    "square": "abs2",
    "sum": "Sum NSum summation nsum symsum",
    "prod": "Product NProduct product nprod",
    "int": "Integral Integrate NIntegrate integral integrate quad quadgk",
    "same": "dble float Float64 double mpf",
    "factorial": "Factorial",
    "hyp2f1": "Hypergeometric2F1",
    "zeta": "Zeta",
    "harmonic": "HarmonicNumber",
    "binomial": "Binomial nchoosek comb",
    "loggamma": "LogGamma lgamma gammaln",
    "polylog": "PolyLog",
    "floor": "Floor",
    "ceiling": "Ceiling ceil",
    "sign": "Sign sgn",
    "Heaviside": "heaviside HeavisideTheta",
    "cbrt": "CubeRoot",
    "Rational": "",
    "expm1": "",
    "log1p": "",
    "erfcx": "",
}
FUNCTIONS = {
    **{spelt: name for name in _ELEMENTARY for spelt in (name, name.capitalize())},
    **{f"d{name}": name for name in [*_CIRCULAR, "exp", "log", "sqrt", "abs", "erf", "erfc"]},
    **{
        spelt: f"a{name}"
        for name in _CIRCULAR
        for spelt in (f"a{name}", f"da{name}", f"arc{name}", f"Arc{name.capitalize()}")
    },
    **{
        spelt: name
        for name, others in _OTHER_FUNCTIONS.items()
        for spelt in (name, *others.split())
        if spelt not in ("int", "same", "zeta")  # a ζ is a function only before a bracket
    },
}

MODULES = (
    "np numpy jnp math cmath mp mpmath sp sympy scipy.special scipy.constants special const "
    "constants Base"
).split()

AT_LEAST = ("≥", ">=", r"\ge", r"\geq", r"\geqslant")

OPERATORS = {
    **{c: c for c in "+-*/^_()[]{}|,!:"},
    **dict.fromkeys("−–‐", "-"),
    **dict.fromkeys(["·", "⋅", "×", "∗", r"\cdot", r"\times", r"\ast"], "*"),
    **dict.fromkeys(["÷", "∕", "⁄", r"\div"], "/"),
    **dict.fromkeys(
        [
            "=",
            ":=",
            "==",
            "≃",
            "≈",
            "≡",
            "∼",
            "<",
            r"\simeq",
            r"\approx",
            r"\equiv",
            r"\sim",
            r"\cong",
            r"\coloneqq",
            r"\doteq",
            r"\lt",
            "≅",
        ],
        "=",
    ),
    **dict.fromkeys(["→", "->", r"\to", r"\rightarrow", r"\longrightarrow"], "→"),
    **dict.fromkeys([r"\frac", r"\tfrac", r"\dfrac", r"\cfrac", r"\nicefrac"], "frac"),
    **dict.fromkeys([r"\vert", r"\lvert", r"\rvert", r"\mid"], "|"),
    **dict.fromkeys([r"\sum", "∑", "Σ"], "sum"),
    **dict.fromkeys([r"\prod", "∏"], "prod"),
    **dict.fromkeys([r"\int", "∫"], "int"),
    **dict.fromkeys([r"\in", "∈"], "in"),
    **dict.fromkeys([*AT_LEAST, ">", "≤", "≫", "≪", r"\le", r"\leq", r"\gg", r"\ll"], ">"),
    **dict.fromkeys(["<=", r"\leqslant", r"\gt", r"\gtrsim", r"\lesssim"], ">"),
    **dict.fromkeys(["∝", r"\propto"], "∝"),
    r"\lbrack": "[",
    r"\rbrack": "]",
    r"\lbrace": "(",
    r"\rbrace": ")",
    r"\over": "over",
    "**": "^",
    ";": ",",
    r"\{": "(",
    r"\}": ")",
    r"\sqrt": "sqrt",
    "√": "√",
}
