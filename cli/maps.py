"""map each formula's error over temperature and barrier height"""

from argparse import ArgumentParser, Namespace
from pathlib import Path

from gamow.cli.console import add_jobs, print_json, progress
from gamow.numerics.arithmetic.errors import InputError

EXAMPLE = "gamow map --power 5 --barrier 2..3 --steps 4"


def add_arguments(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--power", default="3,5,7", metavar="LIST", help="odd powers of Eq. 22 (default: 3,5,7)"
    )
    parser.add_argument(
        "--barrier", default="1..12", metavar="RANGE", help="U_b/ħω_a (default: 1..12)"
    )
    parser.add_argument(
        "--beta", default="0.5..16", metavar="RANGE", help="ħω_a/k_BT (default: 0.5..16)"
    )
    parser.add_argument(
        "--steps",
        type=int,
        default=220,
        metavar="N",
        help="steps across the barrier heights (default: 220)",
    )
    parser.add_argument(
        "--out",
        type=Path,
        default=Path("gamow-maps"),
        metavar="DIR",
        help="folder for figures and data (default: gamow-maps)",
    )
    add_jobs(parser)


def _span(text: str, name: str) -> tuple[float, float]:
    try:
        low, high = map(float, text.split(".."))
    except ValueError:
        raise InputError(
            f"{name} must be a range of bare numbers such as 1..12, not {text.strip()!r}"
        ) from None
    return low, high


def run(arguments: Namespace) -> int:
    barriers, betas = _span(arguments.barrier, "--barrier"), _span(arguments.beta, "--beta")
    try:
        powers = [int(word) for word in arguments.power.replace(",", " ").split()]
    except ValueError:
        raise InputError(
            f"--power must be a list of odd numbers, not {arguments.power!r}"
        ) from None

    from gamow.numerics.files.text_files import check_writable
    from gamow.reports import map_summary
    from gamow.reports.figures import gallery
    from gamow.reports.text_layout import paragraph
    from gamow.verification import validity_maps

    check_writable(arguments.out, folder=True)
    with progress("maps") as advance:
        datasets = validity_maps(
            powers=powers,
            barriers=barriers,
            betas=betas,
            steps=arguments.steps,
            jobs=arguments.jobs,
            progress=advance,
        )
    gallery.write_figures(gallery.draw_all(datasets, arguments.jobs), datasets, arguments.out)
    summary = map_summary.by_power(datasets)
    if arguments.json:
        print_json({"powers": summary, "folder": str(arguments.out)})
    else:
        print(map_summary.as_text(summary))
        print(paragraph(f"The figures and their data are in {arguments.out}."))
    return 0
