"""judge one claim, and show its steps and evidence"""

from argparse import ArgumentParser, Namespace

from gamow.cli.console import print_json


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument("id", metavar="ID", help="a claim id, such as eq10")


def run(arguments: Namespace) -> int:
    from dataclasses import asdict

    from gamow.numerics.arithmetic.errors import InputError
    from gamow.reports.terminal import detail
    from gamow.verification import select, verify

    names = [claim.id for claim in select(arguments.id)]
    if len(names) > 1:
        listed = ", ".join(names[:6]) + ", …" * (len(names) > 6)
        raise InputError(f"{arguments.id!r} matches {len(names)} claims; name one of {listed}")
    found = verify(*names, baseline=None, with_mutants=True)
    if arguments.json:
        print_json(asdict(found.claims[0]))
    else:
        print(detail(found.claims[0]))
    return 0 if found.passed() else 1
