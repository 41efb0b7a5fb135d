"""The options that describe a well."""

from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import TYPE_CHECKING, Any

from gamow.numerics.arithmetic.errors import InputError

if TYPE_CHECKING:
    from gamow.numerics.wells.systems import System

_PLOT_FORMATS = (".png", ".svg", ".pdf")
ON_A_CURVE = ("near", "wall", "mass", "length_unit", "energy_unit")
_KINDS = {
    "potential": ("potential", *ON_A_CURVE),
    "path": ("path", "columns", "omega_a", *ON_A_CURVE),
    "junction": ("critical_current", "capacitance", "bias"),
    "numbers": ("power", "barrier", "omega_a", "omega_b"),
}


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
    group = parser.add_argument_group("or a formula or a table")
    group.add_argument(
        "--potential",
        metavar="FORMULA",
        help='any smooth formula in x, such as "x^2/2 - 0.1*x^3" or "7.5 x^2 exp(-x)"',
    )
    group.add_argument("--path", metavar="FILE", help="a table of position and energy")
    group.add_argument(
        "--columns", metavar="A,B", help="its two columns, by name or number (default: 1,2)"
    )
    group.add_argument("--near", metavar="X", help="of several minima, the one nearest to X")
    group.add_argument("--wall", metavar="X", help="a hard wall on the left, at X")
    group.add_argument("--mass", metavar="MASS", help='such as "1 amu" (bare default: 1)')
    group.add_argument("--length-unit", metavar="UNIT", help="of x, such as bohr or angstrom")
    group.add_argument("--energy-unit", metavar="UNIT", help="of U, such as hartree or kcal/mol")
    group = parser.add_argument_group("or a Josephson junction")
    group.add_argument("--critical-current", metavar="CURRENT", help='such as "1 uA"')
    group.add_argument("--capacitance", metavar="CAPACITANCE", help='such as "2 pF"')
    group.add_argument(
        "--bias",
        nargs="+",
        action="extend",
        metavar="CURRENT",
        help='such as "0.97 uA", or a bare fraction of the critical current; for rates also a list '
        "or a range, such as 0.95..0.98:7",
    )


def _flag(name: str) -> str:
    return "--" + name.replace("_", "-")


def _options(arguments: Namespace, *names: str) -> dict[str, Any]:
    return {name: getattr(arguments, name) for name in names}


def kind_of(arguments: Namespace) -> str:
    """The kind of well that the options describe; none of them may belong to another kind."""
    given = [
        name
        for name in dict.fromkeys(name for names in _KINDS.values() for name in names)
        if getattr(arguments, name) is not None
    ]
    named = [name for name in ("potential", "path", *_KINDS["junction"]) if name in given]
    kind = "numbers" if not named else named[0] if named[0] in _KINDS else "junction"
    if extra := [name for name in given if name not in _KINDS[kind]]:
        if kind == "numbers":
            needs = "--path" if extra[0] == "columns" else "--potential or --path"
            raise InputError(f"{_flag(extra[0])} belongs with {needs}")
        what = "a junction" if kind == "junction" else _flag(kind)
        raise InputError(f"{what} fixes the whole well; leave out {_flag(extra[0])}")
    if kind == "junction" and (missing := [_flag(n) for n in _KINDS[kind] if n not in given]):
        raise InputError(f"a junction also needs {' and '.join(missing)}")
    return kind


def read_wells(arguments: Namespace) -> list["System"]:
    """One well, or one for each value of --bias."""
    kind = kind_of(arguments)
    if kind == "potential":
        from gamow.verification import parse_potential

        return [parse_potential(arguments.potential, **_options(arguments, *ON_A_CURVE))]
    if kind == "path":
        from gamow import numerics

        options = _options(arguments, *_KINDS["path"][1:])
        return [numerics.path_well(arguments.path, **options)]
    if kind == "junction":
        from gamow.numerics.wells.kinds.junction import junctions

        options = _options(arguments, "critical_current", "capacitance")
        return junctions(**options, biases=" ".join(arguments.bias))
    from gamow.numerics.wells.systems import system

    return [system(**_options(arguments, *_KINDS[kind]))]


def read_well(arguments: Namespace) -> "System":
    well, *others = read_wells(arguments)
    if others:
        raise InputError("--bias takes one value here; a list or a range is for `gamow rates`")
    return well


def check_plot(path: Path | None) -> None:
    """Refuse, before any work, a --plot that could not be written."""
    from gamow.numerics.files.text_files import check_writable

    if path is None:
        return
    if path.suffix.lower() not in _PLOT_FORMATS:
        raise InputError(
            f"the plot's name must end in {', '.join(_PLOT_FORMATS)}, not {path.name!r}"
        )
    check_writable(path)
