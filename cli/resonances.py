"""compute the exact levels and widths of a well"""

from argparse import ArgumentParser, Namespace

from gamow.cli.console import print_json, progress, warn
from gamow.cli.well_options import add_well, read_well


def add_arguments(parser: ArgumentParser) -> None:
    add_well(parser)
    parser.add_argument(
        "--digits", type=int, default=20, help="digits of each position and width (default: 20)"
    )
    parser.add_argument(
        "--levels", type=int, metavar="N", help="the lowest N levels (default: those below the top)"
    )
    parser.add_argument(
        "--method",
        choices=["scaling", "siegert"],
        default="scaling",
        help="complex scaling (default), or the basis-free method",
    )
    parser.add_argument(
        "--certify", action="store_true", help="prove an enclosure of each resonance"
    )
    group = parser.add_argument_group(
        "complex scaling by hand",
        "The solver chooses whatever is not given. Only established digits are printed.",
    )
    group.add_argument("--basis-size", type=int, metavar="N")
    group.add_argument("--angle", type=float, metavar="THETA")
    group.add_argument("--basis-frequency", type=float, metavar="OMEGA", help="in units of ω_a")
    group.add_argument(
        "--working-digits",
        type=int,
        metavar="DIGITS",
        help="runs the paper's determinant iteration",
    )


def run(arguments: Namespace) -> int:
    system = read_well(arguments)

    from gamow.numerics import Enclosure, NotCertifiedError, ScalingSettings, certify, resonances
    from gamow.reports.resonances import resonance_document, resonance_text

    digits = arguments.digits
    settings = ScalingSettings(
        arguments.basis_size, arguments.angle, arguments.basis_frequency, arguments.working_digits
    )
    with progress("levels") as advance:
        levels = resonances(
            system,
            digits=digits,
            levels=arguments.levels,
            method=arguments.method,
            settings=settings,
            progress=advance,
        )
    proofs: list[Enclosure | str | None] = [None] * len(levels)
    problems = []
    with progress("proofs") as advance:
        for n, level in enumerate(levels):
            if arguments.certify:
                try:
                    proofs[n] = certify(system, level, digits=digits)
                except NotCertifiedError as error:
                    proofs[n] = str(error)
                    problems.append(f"level {n} is not certified: {error}")
                advance(n + 1, len(levels))
            elif level.digits < digits:
                problems.append(
                    f"level {n} has converged to only {level.digits} digits with these settings"
                )
    for problem in problems:
        warn(problem)
    document = resonance_document(system, levels, proofs, digits, arguments.method)
    if arguments.json:
        print_json(document)
    else:
        print(resonance_text(document))
    return 1 if problems else 0
