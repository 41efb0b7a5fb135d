"""give the best escape rate of a well, and say which of the paper's formulas hold"""

import sys
from argparse import ArgumentParser, Namespace
from pathlib import Path

from gamow.cli.console import print_json, progress, warn
from gamow.cli.well_options import add_well, check_plot, read_wells
from gamow.numerics.arithmetic.errors import InputError

EXAMPLE = """\
gamow rates --power 3 --barrier 5 --beta 1..16:6
gamow rates --critical-current 1uA --capacitance 2pF --bias 0.95..0.97:3 --temperature 20mK"""

_STANDARD_OUTPUT = Path("-")


def add_arguments(parser: ArgumentParser) -> None:
    add_well(parser)
    group = parser.add_mutually_exclusive_group(required=True)
    group.add_argument(
        "--temperature",
        nargs="+",
        action="extend",
        metavar="LIST",
        help='such as "200, 300 K", "50K..400K:36" (36 values), 0.01..10:31:log, T0 or @FILE',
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
    parser.add_argument(
        "--reference",
        metavar="KEY",
        help="the rate to which ratios refer, such as best or free_energy (default: Eq. 1)",
    )
    parser.add_argument(
        "--only", metavar="KEYS", help="compute only these rates, such as refined,uniform"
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
    check_plot(arguments.plot)
    if arguments.csv not in (None, _STANDARD_OUTPUT):
        check_writable(arguments.csv)
    systems = read_wells(arguments)

    from gamow.numerics import rates
    from gamow.reports.rates import rates_csv, rates_document
    from gamow.reports.rates_text import all_warnings, on_eq1, rates_text

    beta, temperature = (
        words and " ".join(words) for words in (arguments.beta, arguments.temperature)
    )
    with progress("rates") as advance:
        found = rates(
            systems,
            beta=beta,
            temperature=temperature,
            rtol=arguments.rtol,
            digits=arguments.digits,
            progress=advance,
            reference=arguments.reference,
            only=arguments.only,
        )
    if arguments.plot:
        from gamow.reports.figures.arrhenius import write_plot

        write_plot(found, arguments.plot)
    if arguments.csv == _STANDARD_OUTPUT:
        print(*found.inputs, *on_eq1(found), sep="\n", file=sys.stderr)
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
