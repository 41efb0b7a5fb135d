"""The constants that define the SI, exactly, and one stated value of each measured one."""

from fractions import Fraction
from functools import cache

from mpmath import mp

from gamow.numerics.arithmetic.precision import IRRATIONAL_DIGITS, to_fraction, working_digits

PLANCK = Fraction("6.62607015e-34")  # J s
LIGHT_SPEED = 299_792_458  # m/s
BOLTZMANN = Fraction("1.380649e-23")  # J/K
AVOGADRO = Fraction("6.02214076e23")  # 1/mol
ELEMENTARY_CHARGE = Fraction("1.602176634e-19")  # C
GAS_CONSTANT = BOLTZMANN * AVOGADRO  # J/(mol K)
CALORIE = Fraction("4.184")  # J, thermochemical

# CODATA 2022. They are stated here so that no result depends on a library's version.
HARTREE = Fraction("4.3597447222060e-18")  # J
BOHR = Fraction("5.29177210544e-11")  # m
DALTON = Fraction("1.66053906892e-27")  # kg
ELECTRON_MASS = Fraction("9.1093837139e-31")  # kg
PROTON_MASS = Fraction("1.67262192595e-27")  # kg


@cache
def two_pi() -> Fraction:
    with working_digits(IRRATIONAL_DIGITS + 10):
        return to_fraction(2 * mp.pi)


def hbar() -> Fraction:
    """h/2π in J s, to IRRATIONAL_DIGITS digits."""
    return PLANCK / two_pi()
