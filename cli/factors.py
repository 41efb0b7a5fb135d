"""compare the tunnelling factors of a barrier: Wigner, Bell, Skodje-Truhlar, Eckart and exact"""

from argparse import ArgumentParser, Namespace
from typing import Any

from gamow.cli.console import progress, warn
from gamow.cli.table_options import (
    add_csv,
    add_temperatures,
    check_outputs,
    print_table,
    temperatures,
)
from gamow.cli.well_options import ON_A_CURVE, add_well, kind_of, read_well
from gamow.numerics.arithmetic.errors import InputError

EXAMPLE = """\
gamow factors --omega-b "1500 cm-1" --temperature "400, 500 K"
gamow factors --omega-b "1500 cm-1" --barrier "40 kJ/mol" --reverse-barrier "60 kJ/mol" \
--temperature "200..400 K:5"
gamow factors --potential "5/cosh(x)^2" --beta 1,2,4"""


def add_arguments(parser: ArgumentParser) -> None:
    add_well(parser)
    parser.add_argument(
        "--reverse-barrier", metavar="U", help="the top's height above the products"
    )
    add_temperatures(parser, '"200, 300 K", "50K..400K:36"')
    parser.add_argument(
        "--digits", type=int, help="most digits of a factor (default: 10, of which text shows 6)"
    )
    add_csv(parser)


def _barrier(arguments: Namespace) -> dict[str, Any]:
    """The arguments of `factors` that describe the barrier. No well is asked for."""
    kind, given = kind_of(arguments), vars(arguments)
    if kind == "numbers" and arguments.power is None:
        return {name: given[name] for name in ("omega_b", "barrier", "reverse_barrier")}
    if arguments.reverse_barrier is not None:
        raise InputError("the whole potential fixes the reverse barrier; leave it out")
    options = {name: given[name] for name in ON_A_CURVE}
    if kind == "potential":
        from gamow.verification import parse_barrier

        return {"well": parse_barrier(arguments.potential, **options)}
    if kind == "path" and arguments.omega_a is None:
        from gamow.numerics import path_barrier

        return {"well": path_barrier(arguments.path, columns=arguments.columns, **options)}
    return {"well": read_well(arguments)}


def run(arguments: Namespace) -> int:
    check_outputs(arguments)
    options = _barrier(arguments) | temperatures(arguments)

    from gamow.numerics import factors
    from gamow.reports.factors import factors_csv, factors_document, factors_text

    if arguments.digits is not None:
        options["digits"] = arguments.digits
    with progress("factors") as advance:
        found = factors(**options, progress=advance)
    print_table(
        arguments,
        text=lambda: factors_text(found, arguments.digits),
        document=lambda: factors_document(found),
        csv=lambda: factors_csv(found),
        notes=lambda: (*found.inputs, *found.reasons()),
    )
    for warning in found.warnings:
        warn(warning)
    return 0
