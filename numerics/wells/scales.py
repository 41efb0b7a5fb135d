"""The mass and the units that turn a curve into a Hamiltonian."""

from dataclasses import dataclass
from fractions import Fraction
from typing import Any

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.arithmetic.precision import Real
from gamow.numerics.units.constants import BOLTZMANN, hbar
from gamow.numerics.units.conversion import read_unit
from gamow.numerics.units.quantities import read_quantity


@dataclass(frozen=True)
class Scales:
    """H = `energy` × [−(1/2`mass`) d²/dx² + U(x)], with x and U as the curve has them.

    With units, `energy` is in kelvin. The rest says how to name them.
    """

    mass: Fraction = Fraction(1)
    energy: Fraction = Fraction(1)
    length_unit: str = ""
    energy_unit: str = ""
    words: str = "in units ħ = m = k_B = 1"

    @property
    def has_units(self) -> bool:
        return bool(self.energy_unit)


def read_scales(mass: Real | None, length_unit: Any, energy_unit: Any) -> Scales:
    """All three with units, or at most a bare mass."""
    weight = None if mass is None else read_quantity(mass, "the mass", kind="mass")
    if weight is not None and not 1e-100 < weight.value < 1e100:
        limits = "be positive" if weight.value <= 0 else "lie between 1e-100 and 1e100"
        raise InputError(f"the mass must {limits}, not {weight.text}")
    given = {
        'a mass with its unit (--mass "1 amu")': weight is not None and weight.unit is not None,
        "a length unit (--length-unit bohr)": length_unit is not None,
        "an energy unit (--energy-unit hartree)": energy_unit is not None,
    }
    if not any(given.values()):
        if weight is None:
            return Scales()
        return Scales(weight.value, words=f"with m = {weight.text}, in units ħ = k_B = 1")
    if weight is None or not all(given.values()):
        missing = " and ".join(name for name, there in given.items() if not there)
        raise InputError(f"with units, the well also needs {missing}")
    length = read_unit(length_unit, "length", "the length unit")
    energy = read_unit(energy_unit, "temperature", "the energy unit")
    return Scales(
        weight.value * length.size**2 * energy.size * BOLTZMANN / hbar() ** 2,
        energy.size,
        length.text,
        energy.text,
        f"with x in {length.text}, U in {energy.text} ({float(energy.size):.7g} K) and a mass of "
        f"{weight.text} ({float(weight.value):.7g} kg)",
    )


def read_position(given: Real | None, name: str, scales: Scales) -> Fraction | None:
    """A place on the curve: a bare number in the curve's unit of length, or a length."""
    if given is None:
        return None
    quantity = read_quantity(given, name, kind="length")
    if quantity.unit is None:
        return quantity.value
    if not scales.has_units:
        raise InputError(f"{name} has a unit, but x has none; give a bare number")
    return quantity.value / read_unit(scales.length_unit, "length", "the length unit").size
