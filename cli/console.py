"""What commands share: JSON output, warnings and progress."""

import json
import sys
from argparse import ArgumentParser
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager

SCHEMA = 1


def print_json(document: Mapping[str, object]) -> None:
    print(json.dumps({"schema": SCHEMA, **document}, ensure_ascii=False))


def warn(message: str) -> None:
    print(f"warning: {message}", file=sys.stderr)


def add_selection(parser: ArgumentParser) -> None:
    parser.add_argument(
        "ids",
        nargs="*",
        metavar="ID",
        help="claim ids or globs, such as eq10 or 'table1.*' (default: all)",
    )


def add_jobs(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--jobs", type=int, metavar="N", help="worker processes (default: one a core, at most 8)"
    )


@contextmanager
def progress(what: str) -> Iterator[Callable[[int, int], None]]:
    """A bar on stderr that appears once the work has taken a while, and is sparse in a log."""
    from tqdm import tqdm

    tqdm.monitor_interval = 0  # no thread, since workers are forked
    live = sys.stderr.isatty()
    with tqdm(
        desc=what,
        unit="",
        leave=False,
        delay=0.7 if live else 3,
        mininterval=0.1 if live else 3,
        miniters=0,
    ) as bar:

        def advance(done: int, total: int) -> None:
            bar.total = total
            bar.update(done - bar.n)

        yield advance
