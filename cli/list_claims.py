"""list the claims"""

from argparse import ArgumentParser, Namespace

from gamow.cli.console import add_selection, print_json


def add_arguments(parser: ArgumentParser) -> None:
    add_selection(parser)


def run(arguments: Namespace) -> int:
    from gamow.reports.terminal import table
    from gamow.verification import select

    claims = [
        {"id": c.id, "location": c.location, "statement": c.statement}
        for c in select(*arguments.ids)
    ]
    if arguments.json:
        print_json({"claims": claims})
    else:
        print(table((list(claim.values()) for claim in claims), ["claim", "where", "statement"]))
    return 0
