"""write the report again from saved results, with no computing"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gamow.cli.console import print_json


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "results", type=Path, metavar="FILE", help="a results.json from `gamow verify`"
    )
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="folder for the report (default: that of FILE)"
    )


def run(arguments: Namespace) -> int:
    from gamow.numerics.files.text_files import check_writable
    from gamow.reports import terminal, write_report
    from gamow.verification.running.storage import load_run, run_document

    found, folder = load_run(arguments.results), arguments.out or arguments.results.parent
    check_writable(folder, folder=True)
    write_report(found, folder)
    if arguments.json:
        print_json(run_document(found))
    else:
        print(f"{terminal.counts_line(found)}\nThe report is {folder / 'report.html'}.")
    return 0
