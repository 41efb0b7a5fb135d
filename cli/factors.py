"""compare the tunnelling factors of a barrier: Wigner, Bell, Skodje-Truhlar, Eckart and exact"""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path
from typing import Any

from gamow.cli.console import print_json, progress, warn
from gamow.cli.well_options import add_well, kind_of, read_well
from gamow.numerics.arithmetic.errors import InputError

EXAMPLE = """\
gamow factors --omega-b "1500 cm-1" --temperature "400, 500 K"
gamow factors --omega-b "1500 cm-1" --barrier "40 kJ/mol" --reverse-barrier "60 kJ/mol" \
--temperature "200..400 K:5"
gamow factors --potential "5/cosh(x)^2" --beta 1,2,4"""

_STANDARD_OUTPUT = Path("-")


def add_arguments(parser: ArgumentParser) -> None:
    add_well(parser)
    parser.add_argument(
        "--reverse-barrier", metavar="U", help="the top's height above the products"
    )
    group = parser.add_mutually_exclusive_group(required=True)
    listed: dict[str, Any] = {"nargs": "+", "action": "extend", "metavar": "LIST"}
    group.add_argument(
        "--temperature", **listed, help='such as "200, 300 K", "50K..400K:36", T0 or @FILE'
    )
    group.add_argument("--beta", **listed, help="inverse temperatures, in bare numbers")
    parser.add_argument(
        "--digits", type=int, help="most digits of a factor (default: 10, of which text shows 6)"
    )
    parser.add_argument(
        "--csv",
        nargs="?",
        type=Path,
        const=_STANDARD_OUTPUT,
        metavar="FILE",
        help="print CSV, or write it to FILE",
    )


def _barrier(arguments: Namespace) -> dict[str, Any]:
    """The arguments of `factors` that describe the barrier. No well is asked for."""
    kind, given = kind_of(arguments), vars(arguments)
    if kind == "numbers" and arguments.power is None:
        return {name: given[name] for name in ("omega_b", "barrier", "reverse_barrier")}
    if arguments.reverse_barrier is not None:
        raise InputError("the whole potential fixes the reverse barrier; leave it out")
    options = {name: given[name] for name in ("near", "wall", "mass", "length_unit", "energy_unit")}
    if kind == "potential":
        from gamow.verification import parse_barrier

        return {"well": parse_barrier(arguments.potential, **options)}
    if kind == "path" and arguments.omega_a is None:
        from gamow.numerics import path_barrier

        return {"well": path_barrier(arguments.path, columns=arguments.columns, **options)}
    return {"well": read_well(arguments)}


def run(arguments: Namespace) -> int:
    from gamow.numerics.files.text_files import check_writable, write_atomically

    if arguments.json and arguments.csv == _STANDARD_OUTPUT:
        raise InputError("--json and --csv cannot both be printed; give --csv a file name")
    if arguments.csv not in (None, _STANDARD_OUTPUT):
        check_writable(arguments.csv)
    options = _barrier(arguments)

    from gamow.numerics import factors
    from gamow.reports.factors import factors_csv, factors_document, factors_text

    for name in ("beta", "temperature"):
        words = getattr(arguments, name)
        options[name] = words and " ".join(words)
    if arguments.digits is not None:
        options["digits"] = arguments.digits
    with progress("factors") as advance:
        found = factors(**options, progress=advance)
    if arguments.csv == _STANDARD_OUTPUT:
        print(*found.inputs, *found.reasons(), sep="\n", file=sys.stderr)
        print(factors_csv(found), end="")
    else:
        if arguments.csv:
            write_atomically(arguments.csv, factors_csv(found))
        if arguments.json:
            print_json(factors_document(found))
        else:
            print(factors_text(found, arguments.digits))
    for warning in found.warnings:
        warn(warning)
    return 0
