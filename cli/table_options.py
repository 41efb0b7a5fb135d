"""What `rates` and `factors` share: a list of temperatures in, and a table out."""

import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from gamow.cli.console import print_json
from gamow.cli.well_options import check_plot
from gamow.numerics.arithmetic.errors import InputError

_STANDARD_OUTPUT = Path("-")


def add_temperatures(parser: ArgumentParser, examples: str) -> None:
    group = parser.add_mutually_exclusive_group(required=True)
    listed: dict[str, Any] = {"nargs": "+", "action": "extend", "metavar": "LIST"}
    group.add_argument("--temperature", **listed, help=f"such as {examples}, T0 or @FILE")
    group.add_argument("--beta", **listed, help="inverse temperatures, in bare numbers")


def temperatures(arguments: Namespace) -> dict[str, Any]:
    """As `gamow.rates` and `gamow.factors` take them."""
    given = {"beta": arguments.beta, "temperature": arguments.temperature}
    return {name: words and " ".join(words) for name, words in given.items()}


def add_csv(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--csv",
        nargs="?",
        type=Path,
        const=_STANDARD_OUTPUT,
        metavar="FILE",
        help="print CSV, or write it to FILE",
    )


def check_outputs(arguments: Namespace, plot: Path | None = None) -> None:
    from gamow.numerics.files.text_files import check_writable

    if arguments.json and arguments.csv == _STANDARD_OUTPUT:
        raise InputError("--json and --csv cannot both be printed; give --csv a file name")
    check_plot(plot)
    if arguments.csv not in (None, _STANDARD_OUTPUT):
        check_writable(arguments.csv)


def print_table(
    arguments: Namespace,
    *,
    text: Callable[[], str],
    document: Callable[[], Mapping[str, object]],
    csv: Callable[[], str],
    notes: Callable[[], Iterable[str]],
) -> None:
    """Only the forms asked for are made. Beside printed CSV, the `notes` go to standard error."""
    from gamow.numerics.files.text_files import write_atomically

    if arguments.csv == _STANDARD_OUTPUT:
        print(*notes(), sep="\n", file=sys.stderr)
        print(csv(), end="")
        return
    if arguments.csv:
        write_atomically(arguments.csv, csv())
    if arguments.json:
        print_json(document())
    else:
        print(text())
