"""Read a number with or without a unit. Every unit is turned into an energy, given in kelvin."""

import re
import unicodedata
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any

from mpmath import mp

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.arithmetic.precision import IRRATIONAL_DIGITS, Real, exact, to_fraction
from gamow.numerics.units.constants import AVOGADRO, BOLTZMANN, LIGHT_SPEED, PLANCK

_NUMBER = r"(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?:/\d+(?!\d*/))?"
_QUANTITY = re.compile(
    rf"(?P<sign>[-+]?)\s*(?P<before>i?)\s*(?P<number>{_NUMBER})\s*(?P<after>[ij]\b|i(?=cm))?\s*(?P<unit>.*)"
)
# Only units whose factors are exact fractions in Pint; others bring in its 50-digit π.
_NAME = r"(?:[fpnuµμmckMGTP]?(?:Hz|K|eV|J|cal|m|s|mol|rad)"
_NAME += r"|hertz|(?:milli)?hartree|joule|°C|degC)(?:\^-1)?"
_UNIT = re.compile(rf"(?:1|{_NAME})(?:[*/]{_NAME})?")
_ALIASES = {
    **{
        name.lower(): name
        for name in ("Hz", "kHz", "GHz", "THz", "eV", "K", "kJ", "kcal", "cm", "mol", "rad")
    },
    **dict.fromkeys(["hartree", "hartrees", "eh", "e_h", "ha", "au"], "hartree"),
    **dict.fromkeys(["wavenumber", "wavenumbers"], "cm^-1"),
    "kelvin": "K",
    **dict.fromkeys(["meh", "mha", "mhartree"], "millihartree"),
    "mole": "mol",
    "sec": "s",
    "kelvins": "K",
}
_KNOWN = "cm^-1, Hz to THz, rad/s, K, mK, eV, meV, hartree, kJ/mol or kcal/mol"


@cache
def two_pi() -> Fraction:
    with mp.workdps(IRRATIONAL_DIGITS + 10):
        return to_fraction(2 * mp.pi)


def rate_of_one_kelvin() -> Fraction:
    """k_B/ħ × 1 K, in 1/s."""
    return two_pi() * BOLTZMANN / PLANCK


@dataclass(frozen=True)
class Quantity:
    """`value` is the number as given if it is bare, and its energy over k_B in kelvin if not."""

    value: Fraction
    text: str
    unit: str | None = None
    rule: str = "a bare number"


@cache
def _registry() -> Any:
    import pint  # slow to load, and bare numbers do without

    return pint.UnitRegistry(non_int_type=Fraction)


def _spelled_for_pint(unit: str) -> str:
    unit = re.sub(r"(?:\^|\*\*)?[{(]?-1[})]?", "^-1", unit.replace("a.u.", "au"))
    unit = re.sub(r"\s*(?:/|\bper\b)\s*", "/", unit.replace("° C", "°C"))
    unit = re.sub(r"[\s·⋅*.]+", "*", unit.strip())
    unit = re.sub(r"^(k[Jj]|kcal)(?=mol\^)", r"\1*", unit)
    unit = re.sub(r"[A-Za-z_]+", lambda word: _ALIASES.get(word[0].lower(), word[0]), unit)
    return f"1{unit}" if unit.startswith("/") else unit


def _in_kelvin(number: Fraction, unit: str, name: str) -> tuple[Fraction, str]:
    spelled = _spelled_for_pint(unit)
    unknown = InputError(f"{name} has the unknown unit {unit[:30]!r}; use {_KNOWN}")
    if len(spelled) > 40 or not _UNIT.fullmatch(spelled):
        raise unknown
    registry = _registry()
    try:
        amount = registry.Quantity(number, registry.parse_units(spelled))
    except Exception:  # Pint's parser raises many kinds
        raise unknown from None
    if amount.check("[temperature]"):
        return Fraction(amount.m_as("K")), "E = k_B T"
    if amount.check("1/[time]") and not re.search("rad|Hz|hertz", spelled):
        raise InputError(f"{name} in {unit} could be cyclic or angular; write Hz or rad/s")
    rules = [
        ("J", Fraction(1), "an energy"),
        ("J/mol", 1 / AVOGADRO, "an energy per mole"),
        ("1/m", PLANCK * LIGHT_SPEED, "a wavenumber, ω = 2πcν̃"),
        ("1/s", PLANCK / two_pi(), "an angular frequency")
        if "rad" in spelled
        else ("1/s", PLANCK, "a cyclic frequency, ω = 2πν"),
    ]
    for base, joules, rule in rules:
        if amount.is_compatible_with(base):
            return Fraction(amount.m_as(base)) * joules / BOLTZMANN, rule
    raise InputError(f"{name} in {unit} is no frequency, energy or temperature; use {_KNOWN}")


def normalised(text: str) -> str:
    """Superscripts, odd spaces and typeset minus signs as their plain forms."""
    return re.sub("[−–‐]", "-", unicodedata.normalize("NFKC", text)).strip()


def read_quantity(given: Real, name: str, *, imaginary: bool = False) -> Quantity:
    """With `imaginary`, as for a barrier frequency, a minus sign or an i only marks it as one."""
    given = format(given, "~") if hasattr(given, "units") else given  # one of Pint's quantities
    if not isinstance(given, str):
        value = exact(given, name)
        return Quantity(abs(value) if imaginary else value, f"{float(value):g}")
    text = re.sub(r"\s*[×x*·]\s*10(?:\^|\*\*)\{?([-+]?\d+)\}?", r"e\1", normalised(given))
    if len(text) > 400:
        raise InputError(f"{name} is longer than 400 characters")
    if re.search(r"\d,\d", text):
        raise InputError(
            f"{name} {text!r} has a comma in its number; write a decimal point, and no thousands "
            "separator"
        )
    match = _QUANTITY.fullmatch(text)
    if not match:
        raise InputError(
            f"{name} must be a finite number, with or without a unit, not {text[:40]!r}"
        )
    if (match["before"] or match["after"]) and not imaginary:
        raise InputError(f"{name} cannot be imaginary: {text!r}")
    number = exact(("" if imaginary else match["sign"]) + match["number"], name)
    if not match["unit"]:
        return Quantity(number, text)
    value, rule = _in_kelvin(number, match["unit"], name)
    return Quantity(value, text, match["unit"], rule)
