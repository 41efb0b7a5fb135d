"""check your own formula or function against the paper's, or against another"""

from argparse import ArgumentParser, Namespace

from gamow.cli.console import print_json


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "formula",
        metavar="FORMULA",
        help="LaTeX, plain text, @file, or module.py:function (which is run)",
    )
    parser.add_argument(
        "--against",
        metavar="REFERENCE",
        help=(
            "an equation id such as eq5; bell, wigner, crossover, exact-ground; or a second "
            "formula (default: name the nearest)"
        ),
    )
    parser.add_argument("--rtol", metavar="X", help="a relative error that is good enough")
    parser.add_argument(
        "--where",
        action="append",
        default=[],
        metavar="RANGES",
        help='narrow the domain, such as "beta=1..5, U_b=5"',
    )
    parser.add_argument(
        "--let",
        action="append",
        default=[],
        metavar="NAME=VALUE",
        help='your own symbol or units, such as "nu=omega_b/(2*pi)" or "hbar=1"',
    )
    parser.add_argument(
        "--power",
        type=int,
        metavar="P",
        help="the well of Eq. 22, for exact-ground, eq1 and eq19 to eq21 (default: 3)",
    )


def run(arguments: Namespace) -> int:
    import sys
    from contextlib import redirect_stdout

    from gamow.verification import audit

    # Whatever the user's module prints must not end up in the JSON.
    with redirect_stdout(sys.stderr):
        found = audit(
            arguments.formula,
            against=arguments.against,
            rtol=arguments.rtol,
            where=arguments.where,
            let=arguments.let,
            power=arguments.power,
        )
    if arguments.json:
        print_json(found.document())
    else:
        print(found)
    return 0 if found.passed else 1
