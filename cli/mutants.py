"""put errors (mutants) into each claim on purpose, and check that they are caught"""

from argparse import ArgumentParser, Namespace

from gamow.cli.console import add_jobs, add_selection, print_json, progress

EXAMPLE = "gamow mutants eq14"


def add_arguments(parser: ArgumentParser) -> None:
    add_selection(parser)
    add_jobs(parser)


def run(arguments: Namespace) -> int:
    from dataclasses import asdict

    from gamow.verification import mutants

    with progress("claims") as advance:
        tally = mutants(*arguments.ids, jobs=arguments.jobs, progress=advance)
    if arguments.json:
        print_json(asdict(tally))
    else:
        for survivor in tally.survivors:
            print(f"survived: {survivor}")
        print(f"{tally.total} mutants of {tally.claims} claims, {len(tally.survivors)} survivors.")
    return 1 if tally.survivors else 0
