"""give the best escape rate of a well, and say which of the paper's formulas hold"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gamow.cli.console import progress, warn
from gamow.cli.table_options import (
    add_csv,
    add_temperatures,
    check_outputs,
    print_table,
    temperatures,
)
from gamow.cli.well_options import add_well, read_wells

EXAMPLE = """\
gamow rates --power 3 --barrier 5 --beta 1..16:6
gamow rates --critical-current 1uA --capacitance 2pF --bias 0.95..0.97:3 --temperature 20mK"""


def add_arguments(parser: ArgumentParser) -> None:
    add_well(parser)
    add_temperatures(parser, '"200, 300 K", "50K..400K:36" (36 values), 0.01..10:31:log')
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
    add_csv(parser)
    parser.add_argument(
        "--plot", type=Path, metavar="FILE", help="write an Arrhenius plot (.png, .svg or .pdf)"
    )


def run(arguments: Namespace) -> int:
    check_outputs(arguments, arguments.plot)
    systems = read_wells(arguments)

    from gamow.numerics import rates
    from gamow.reports.rates import rates_csv, rates_document
    from gamow.reports.rates_text import all_warnings, on_eq1, rates_text

    with progress("rates") as advance:
        found = rates(
            systems,
            **temperatures(arguments),
            rtol=arguments.rtol,
            digits=arguments.digits,
            progress=advance,
            reference=arguments.reference,
            only=arguments.only,
        )
    if arguments.plot:
        from gamow.reports.figures.arrhenius import write_plot

        write_plot(found, arguments.plot)
    print_table(
        arguments,
        text=lambda: rates_text(found),
        document=lambda: rates_document(found),
        csv=lambda: rates_csv(found),
        notes=lambda: (*found.inputs, *on_eq1(found)),
    )
    for warning in all_warnings(found):
        warn(warning)
    return 0
