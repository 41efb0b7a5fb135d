"""The ways in which people write each name, function and operator."""

GREEK = dict(
    zip(
        "αβγδεϵζηθϑκλμνξπρστφϕχψωΓΔΘΛΦΨΩħ",
        "alpha beta gamma delta epsilon epsilon zeta eta theta theta kappa lambda mu nu xi pi rho "
        "sigma tau phi phi chi psi omega Gamma Delta Theta Lambda Phi Psi Omega hbar".split(),
        strict=True,
    )
)
GREEK_COMMANDS = {name: name for name in GREEK.values()} | {
    "hslash": "hbar",
    "varepsilon": "epsilon",
    "varphi": "phi",
    "vartheta": "theta",
}

_OTHER_SPELLINGS = {
    "omega_a": "omegaa omegaA omega_A w_a wa",
    "omega_b": "omegab omegaB omega_B w_b wb omega‡",
    "U_b": "Ub UB U_B u_b ub V_b Vb DeltaU DeltaV",
    "beta_0": "beta0 beta_c",
    "T_0": "T0 T_c Tc",
    "E_0": "E0",
    "k_B": "kB kb k_b KB",
    "kT": "kBT kbT",
    "hbar": "h_bar HBAR",
    "m": "mass",
    "T": "temperature",
    "Z_a": "Za",
    "P_b": "Pb",
    "x_b": "xb",
    "lambda": "lam lambda_",
    "pi": "PI Pi",
    "oo": "inf infinity infty",
    "i": "I",
}
SPELLINGS = {
    other: name for name, others in _OTHER_SPELLINGS.items() for other in (name, *others.split())
}

_CIRCULAR = ["sin", "cos", "tan", "sinh", "cosh", "tanh"]
FUNCTIONS = {
    **{
        name: name
        for name in [
            *_CIRCULAR,
            *"cot sec csc coth sech csch exp log sqrt erf erfc factorial".split(),
        ]
    },
    **{prefix + name: f"a{name}" for name in _CIRCULAR for prefix in ("a", "arc")},
    **{name: name for name in ("expm1", "log1p", "log10", "hyp2f1", "max", "min", "square")},
    **dict.fromkeys(["abs", "Abs", "fabs"], "abs"),
    **dict.fromkeys(["pow", "power"], "pow"),
    **dict.fromkeys(["Sum", "sum", "summation", "nsum"], "sum"),
    **dict.fromkeys(["Product", "product", "prod", "nprod"], "prod"),
    **dict.fromkeys(["Integral", "integral", "integrate"], "int"),
    "ln": "log",
    "Max": "max",
    "Min": "min",
}

MODULES = "np numpy math cmath mp mpmath sp sympy scipy.special special const constants".split()

AT_LEAST = ("≥", ">=", r"\ge", r"\geq", r"\geqslant")

OPERATORS = {
    **{c: c for c in "+-*/^_()[]{}|,!"},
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
        ],
        "=",
    ),
    **dict.fromkeys(["→", "->", r"\to", r"\rightarrow", r"\longrightarrow"], "→"),
    **dict.fromkeys([r"\frac", r"\tfrac", r"\dfrac", r"\nicefrac"], "frac"),
    **dict.fromkeys([r"\vert", r"\lvert", r"\rvert"], "|"),
    **dict.fromkeys([r"\sum", "∑", "Σ"], "sum"),
    **dict.fromkeys([r"\prod", "∏"], "prod"),
    **dict.fromkeys([r"\int", "∫"], "int"),
    **dict.fromkeys([r"\in", "∈"], "in"),
    **dict.fromkeys([*AT_LEAST, ">", "≤", "≫", "≪", r"\le", r"\leq", r"\gg", r"\ll"], ">"),
    r"\over": "over",
    "**": "^",
    ";": ",",
    r"\{": "(",
    r"\}": ")",
    r"\sqrt": "sqrt",
    "√": "√",
}
