"""compare the rate formulas for a well, and say which hold"""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from gamow.cli.console import print_json, progress, warn
from gamow.cli.well_options import add_well, read_well
from gamow.numerics.arithmetic.errors import InputError

_STANDARD_OUTPUT = Path("-")
_PLOT_FORMATS = (".png", ".svg", ".pdf")


def add_arguments(parser: ArgumentParser) -> None:
    add_well(parser)
    group = parser.add_mutually_exclusive_group(required=True)
    group.add_argument(
        "--temperature",
        nargs="+",
        action="extend",
        metavar="LIST",
        help='such as "200, 300 K", "50K..400K:36" (36 values), 0.01..10:31:log, or T0',
    )
    group.add_argument(
        "--beta",
        nargs="+",
        action="extend",
        metavar="LIST",
        help="inverse temperatures, in bare numbers",
    )
    parser.add_argument(
        "--rtol",
        default="0.1",
        metavar="X",
        help="the relative error that counts as holding (default: 0.1)",
    )
    parser.add_argument("--digits", type=int, default=10, help="digits of each rate (default: 10)")
    parser.add_argument(
        "--csv",
        nargs="?",
        type=Path,
        const=_STANDARD_OUTPUT,
        metavar="FILE",
        help="print CSV, or write it to FILE",
    )
    parser.add_argument(
        "--plot", type=Path, metavar="FILE", help="write an Arrhenius plot (.png, .svg or .pdf)"
    )


def run(arguments: Namespace) -> int:
    from gamow.numerics.files.text_files import check_writable, write_atomically

    if arguments.json and arguments.csv == _STANDARD_OUTPUT:
        raise InputError("--json and --csv cannot both be printed; give --csv a file name")
    if arguments.plot and arguments.plot.suffix.lower() not in _PLOT_FORMATS:
        raise InputError(
            f"the plot's name must end in {', '.join(_PLOT_FORMATS)}, not {arguments.plot.name!r}"
        )
    for path in {arguments.plot, arguments.csv} - {None, _STANDARD_OUTPUT}:
        check_writable(path)
    system = read_well(arguments)

    from gamow.numerics import rates
    from gamow.reports.rates import all_warnings, rates_csv, rates_document, rates_text

    beta, temperature = (
        words and " ".join(words) for words in (arguments.beta, arguments.temperature)
    )
    with progress("rates") as advance:
        found = rates(
            system,
            beta=beta,
            temperature=temperature,
            rtol=arguments.rtol,
            digits=arguments.digits,
            progress=advance,
        )
    if arguments.plot:
        from gamow.reports.figures.arrhenius import write_plot

        write_plot(found, arguments.plot)
    if arguments.csv == _STANDARD_OUTPUT:
        print(*found.inputs, sep="\n", file=sys.stderr)
        print(rates_csv(found), end="")
    else:
        if arguments.csv:
            write_atomically(arguments.csv, rates_csv(found))
        if arguments.json:
            print_json(rates_document(found))
        else:
            print(rates_text(found))
    for warning in all_warnings(found):
        warn(warning)
    return 0
