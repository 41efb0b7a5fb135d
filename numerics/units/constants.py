"""The constants that define the SI, exactly."""

from fractions import Fraction

PLANCK = Fraction("6.62607015e-34")  # J s
LIGHT_SPEED = 299_792_458  # m/s
BOLTZMANN = Fraction("1.380649e-23")  # J/K
AVOGADRO = Fraction("6.02214076e23")  # 1/mol
GAS_CONSTANT = BOLTZMANN * AVOGADRO  # J/(mol K)
CALORIE = Fraction("4.184")  # J, thermochemical
