"""The refined quantisation condition, which the paper lacks, and how it gives Eqs. 9 and 16.

Next to its top, the barrier is a parabola. In its length unit ξ the Schrödinger equation reads
ψ″ + (ξ²/4 + ε)ψ = 0, where ε = −K/2π and K is the exponent of Eq. 18. The wave that leaves the
well is solved exactly there, and joined to the WKB wave in the well. Actions are in units of ħ.
A resonance is a complex energy at which the phase Φ of one round trip is 2π(n + ½).
"""

from functools import cache

import sympy as sp
from sympy import Expr, I, exp, gamma, log, loggamma, pi, sqrt

from gamow.derivations.conditions import Large
from gamow.derivations.lemmas import CONNECTION, REFLECTION, STIRLING, s, weber, y, z
from gamow.derivations.moves import linear_root
from gamow.derivations.steps import Derivation, start
from gamow.derivations.symbols import P, hbar, level, n, tau_a

# A subscript 0 marks the classical value, and a 2 the term of order ħ² (Dunham's).
epsilon, epsilon_0 = sp.symbols("epsilon epsilon_0", negative=True)
epsilon_2, S_0, S_2 = sp.symbols("epsilon_2 S_0 S_2", real=True)
_xi = sp.Symbol("xi", positive=True)


@cache
def _wkb_integral() -> Expr:
    """∫ √(ξ²/4 + ε) dξ from the turning point, without the terms that vanish as ξ → ∞."""
    root, wavenumber = sp.Dummy(positive=True), sqrt(_xi**2 / 4 + epsilon)
    integral = _xi * root / 2 + epsilon * log((_xi / 2 + root) / sqrt(-epsilon))
    slope = integral.diff(_xi) + integral.diff(root) * _xi / (4 * root)
    starts = integral.subs({root: 0, _xi: 2 * sqrt(-epsilon)})
    if starts != 0 or sp.cancel((slope - root).subs(epsilon, root**2 - _xi**2 / 4)) != 0:
        raise ValueError(f"{integral} is not the integral of {wavenumber}")
    far = integral.subs(root, _xi / 2 + epsilon / _xi)
    return sp.expand(far.replace(log, lambda a: log(_xi * sp.limit(a / _xi, _xi, sp.oo))))


def _far_out(wave: Expr) -> Expr:
    """D_s(z) is the solution that behaves as z^s exp(−z²/4)."""

    def asymptotic(order: Expr, argument: Expr) -> Expr:
        ray = sp.arg(argument / z) - pi / 4
        return exp(order * (log(_xi) + I * ray) - _xi**2 * exp(2 * I * ray) / 4)

    return wave.replace(weber, asymptotic).subs(s, I * epsilon - sp.S.Half)


def _as_power(exponent: Expr) -> Expr:
    """exp(a ln b) as b^a."""
    logarithms = exponent.atoms(log)
    powers = (logarithm.args[0] ** exponent.coeff(logarithm) for logarithm in logarithms)
    return sp.Mul(*powers) * exp(exponent.subs(dict.fromkeys(logarithms, 0)))


def _merged(product: Expr) -> Expr:
    return sp.powsimp(product, combine="exp").replace(exp, lambda a: exp(sp.expand(a)))


@cache
def reflection_amplitude() -> Derivation:
    """What the barrier adds to the WKB wave, beyond the −π/2 of an isolated turning point."""

    def reflected_over_incident(waves: Expr) -> Expr:
        reflected, incident = waves.as_independent(gamma, as_Add=True)
        return _merged(_far_out(reflected / incident))

    return (
        start("The wave that leaves to the right, on the well's side of the top", weber(s, -z))
        .then(
            "With s = iε − ½ and z = ξ exp(−iπ/4), it holds a reflected and an incident wave",
            lambda wave: wave.subs(CONNECTION.left, CONNECTION.right),
            lemma=CONNECTION,
        )
        .then("Their ratio as ξ → ∞", reflected_over_incident)
        .then(
            "Take off the WKB phase to the turning point and back, and its −π/2",
            lambda ratio: _merged(ratio * exp(I * pi / 2 - 2 * I * _wkb_integral())),
        )
    )


def _logarithm(product: Expr) -> Expr:
    def one(factor: Expr) -> Expr:
        if isinstance(factor, gamma):
            return loggamma(*factor.args)
        return factor.exp if isinstance(factor, exp) else sp.expand_log(log(factor))

    return sp.Add(*map(one, sp.Mul.make_args(product)))


def _stirling_series(argument: Expr) -> Expr:
    return sp.expand(_logarithm(STIRLING.right).subs(z, argument - sp.S.Half))


@cache
def round_trip_phase() -> Derivation:
    """Φ, which is 2π(n + ½) at a resonance, since the two turning points take π from it."""

    def to_second_order(phase: Expr) -> Expr:
        (exact,) = phase.atoms(loggamma)
        barrier = phase - S_0
        elementary = sp.re(barrier.coeff(exact, 0))
        asymptotic = sp.expand(sp.re(barrier.replace(loggamma, _stirling_series)))
        counted_twice = asymptotic.coeff(epsilon, -1) / epsilon_0
        expanded = (elementary + epsilon_2 * elementary.diff(epsilon)).subs(epsilon, epsilon_0)
        rest = sp.expand(barrier - elementary).subs(epsilon, epsilon_0 + epsilon_2)
        return S_0 + S_2 + sp.expand(expanded) - counted_twice + rest

    return (
        reflection_amplitude()
        .then(
            "Add its phase to the action S_0 of the orbit in the well",
            lambda amplitude: S_0 + sp.expand(-I * _logarithm(amplitude)),
        )
        .then(
            "Add the ħ² terms of S and ε. S_2 already holds the 1/ε term of Stirling's series for "
            "the Γ function, so take that off",
            to_second_order,
            lemma=STIRLING,
        )
    )


def _in_whole_epsilon(phase: Expr) -> Expr:
    return phase.subs(epsilon_0 + epsilon_2, epsilon)


@cache
def _far_below_top() -> Derivation:
    def in_powers(phase: Expr) -> Expr:
        real = sp.expand(sp.re(_in_whole_epsilon(phase).replace(loggamma, _stirling_series)))
        small = sp.Dummy(negative=True)
        ratio = epsilon_2 / epsilon_0
        real = real.subs(log(-epsilon), log(-epsilon_0) + ratio - ratio**2 / 2)
        real = sp.expand(real.subs(epsilon, epsilon_0 + epsilon_2)).subs(epsilon_0, 1 / small)
        terms = [sp.cancel(term) if term.has(small) else term for term in real.args]
        return sp.Add(*((term + term.diff(small) / epsilon_0).subs(small, 0) for term in terms))

    return round_trip_phase().then(
        "Its real part far below the top, by Stirling's series, to first order in 1/ε_0",
        in_powers,
        assuming=[epsilon_0 + epsilon_2 < 0, Large(-epsilon_0)],
        lemma=STIRLING,
    )


def leading_level_shift() -> Derivation:
    return _far_below_top().then(
        "What is left beside the action of the well", lambda phase: phase - S_0 - S_2
    )


@cache
def bohr_sommerfeld_limit() -> Derivation:
    return (
        _far_below_top()
        .then("ε_0 → −∞: Dunham's condition", lambda phase: phase.subs(1 / epsilon_0, 0))
        .then(
            "Drop the ħ² term, and solve Φ = 2π(n + ½) for the action ħS_0",
            lambda phase: hbar * linear_root(phase.subs(S_2, 0) - pi * (2 * n + 1), S_0),
        )
    )


@cache
def _narrow_width() -> Derivation:
    def imaginary_part(phase: Expr) -> Expr:
        # ln Γ enters as −i ln Γ, so only its real part, the logarithm of its modulus, is left.
        phase = _in_whole_epsilon(phase)
        (exact,) = phase.atoms(loggamma)
        modulus = sp.Dummy(real=True)
        squared = REFLECTION.right.subs(y, epsilon).rewrite(exp)
        twice = 2 * sp.im(phase.subs(exact, modulus)).subs(modulus, log(squared) / 2)
        return log(sp.expand(exp(sp.expand(twice, log=False)))) / 2

    def with_kemble(width: Expr) -> Expr:
        probability = P(level(n))
        return width.subs(exp(2 * pi * epsilon), probability / (1 - probability)).replace(
            log, lambda argument: -log(sp.cancel(1 / argument))
        )

    return (
        round_trip_phase()
        .then("Its imaginary part at a real energy", imaginary_part, lemma=REFLECTION)
        .then(
            "A narrow level lies at E − iħΓ/2, where the slope τ/ħ of Φ makes up for this",
            lambda leak: 2 * leak / tau_a(level(n)),
            assuming=Large(1 / P(level(n))),
        )
        .then("exp(2πε) is P/(1 − P), by Eq. 18", with_kemble)
    )


def _term_in_probability(order: int) -> Derivation:
    def term(width: Expr) -> Expr:
        small, probability = sp.Dummy(), P(level(n))
        slope = width.subs(probability, small).diff(small, order).subs(small, 0)
        return slope * probability**order / sp.factorial(order)

    return _narrow_width().then(f"The term of order {order} in P", term)


def flux_rule_limit() -> Derivation:
    return _term_in_probability(1)


def leading_width_shift() -> Derivation:
    return _term_in_probability(2)


@cache
def furry_factor() -> Derivation:
    """The factor on the leak of a low level, whose tail is an oscillator's and no WKB wave."""
    quanta = n + sp.S.Half
    tail = _xi ** (2 * n) * exp(-(_xi**2) / 2) / (sqrt(2 * pi) * sp.factorial(n))

    def over_wkb(density: Expr) -> Expr:
        wkb = exp(-2 * _wkb_integral().subs(epsilon, -quanta)) / (2 * pi * _xi)
        return sp.powsimp(sp.expand(density / wkb).replace(exp, _as_power))

    return start("|ψ|² of the oscillator's level n far out, in its own length unit ξ", tail).then(
        "Over |ψ|² of the WKB wave, which has unit norm in the well", over_wkb, assuming=n > -1
    )


@cache
def rest_of_furry_factor() -> Derivation:
    def without_dunham(factor: Expr) -> Expr:
        series = _stirling_series(z + sp.S.Half)
        return factor * exp(series.coeff(z, -1) / (n + sp.S.Half))

    return furry_factor().then(
        "K_2 already holds the first term of its Stirling series, so take that off",
        without_dunham,
        lemma=STIRLING,
    )
