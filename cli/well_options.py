"""The options that describe a well."""

from argparse import ArgumentParser, Namespace
from typing import TYPE_CHECKING

from gamow.numerics.arithmetic.errors import InputError

if TYPE_CHECKING:
    from gamow.numerics.wells.systems import System


def add_well(parser: ArgumentParser) -> None:
    group = parser.add_argument_group(
        "the well",
        "Bare numbers are in units ħ = m = k_B = 1. Or give a unit to each: cm^-1, Hz to THz, "
        "rad/s, K, mK, eV, meV, hartree, kJ/mol, kcal/mol.",
    )
    group.add_argument(
        "--power", type=int, metavar="P", help="the odd power p of Eq. 22, x²/2 − λx^p/p"
    )
    group.add_argument("--barrier", metavar="U_B", help="the barrier height")
    group.add_argument(
        "--omega-a", metavar="FREQUENCY", help="the well's frequency (bare default: 1)"
    )
    group.add_argument(
        "--omega-b",
        metavar="FREQUENCY",
        help="the barrier's frequency, in place of --power (rates only)",
    )
    group.add_argument(
        "--potential",
        metavar="POLYNOMIAL",
        help='any polynomial in x with one well, such as "x^2/2 - 0.1*x^3"',
    )


def read_well(arguments: Namespace) -> "System":
    parameters = {
        name: getattr(arguments, name) for name in ("power", "barrier", "omega_a", "omega_b")
    }
    if arguments.potential is None:
        from gamow.numerics.wells.systems import system

        return system(**parameters)
    if extra := [name for name, value in parameters.items() if value is not None]:
        raise InputError(
            f"--potential fixes the whole well; leave out --{extra[0].replace('_', '-')}"
        )
    from gamow.verification import parse_potential

    return parse_potential(arguments.potential)
