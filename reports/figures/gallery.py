"""Which figures a set of datasets gives, and their files."""

import csv
import io
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from matplotlib.figure import Figure

from gamow.numerics.arithmetic.errors import InputError
from gamow.numerics.files.text_files import write_atomically
from gamow.reports.figures.maps import (
    closed_forms_figure,
    free_energy_figure,
    saw_tooth_figure,
    uniform_figure,
)
from gamow.reports.figures.paper import levels_figure, rates_figure, scaling_figure
from gamow.reports.figures.style import columns, encoded, house_style
from gamow.verification.running.pool import Failure, run_tasks
from gamow.verification.running.results import Dataset


@dataclass(frozen=True)
class Plan:
    name: str
    caption: str
    draw: Callable[..., Figure]
    needs: tuple[str, ...]
    column: str = ""  # one that the data stored by an earlier release lack


@dataclass(frozen=True)
class Picture:
    name: str
    caption: str
    svg: bytes
    pdf: bytes


_FOR_EACH_WELL: list[tuple[str, Callable[..., Figure], tuple[str, ...], str]] = [
    (
        "fig1",
        levels_figure,
        ("potential", "levels"),
        "Fig. 1 for the {} well, U_b = 5 ħω_a: its levels, and their decay rates in each "
        "approximation.",
    ),
    (
        "fig2",
        rates_figure,
        ("rates",),
        "Fig. 2 for the {} well: each formula against inverse temperature. The band in (c) is the "
        "paper's bound of 9 % on the uniform formula.",
    ),
    (
        "scaling",
        scaling_figure,
        ("spectrum", "angles"),
        "Complex scaling for the {} well, basis frequency 1. Resonances stay put when θ changes, "
        "and spurious eigenvalues move.",
    ),
]
_PLANS = [
    *(
        Plan(
            f"{name}-{well}",
            caption.format(well),
            partial(draw, well),
            tuple(f"{need}-{well}" for need in needs),
        )
        for name, draw, needs, caption in _FOR_EACH_WELL
        for well in ("cubic", "quintic")
    ),
    Plan(
        "map-closed-forms",
        "Where each closed form holds: its error against its parent sum or integral.",
        closed_forms_figure,
        ("map-closed-forms",),
    ),
    Plan(
        "map-uniform",
        "The error of the uniform formula against Eq. 1, and its worst case over "
        "temperature. Each tooth is a level that passes the barrier top.",
        uniform_figure,
        ("map-uniform", "map-uniform-worst"),
    ),
    Plan(
        "map-free-energy",
        "The errors of Eq. 1, Eq. 19 and the refined rate against the free-energy rate, which "
        "does not jump.",
        free_energy_figure,
        ("map-uniform",),
        column="free_energy",
    ),
    Plan(
        "saw-tooth",
        "Eq. 1 jumps each time a level passes under the barrier top, and Eq. 19 follows it. The "
        "free-energy rate and the refined rate fall steadily.",
        saw_tooth_figure,
        ("map-uniform",),
        column="free_energy",
    ),
]


def _draw(task: tuple[Plan, list[Dataset]]) -> Picture:
    plan, datasets = task
    with house_style():
        figure = plan.draw(*map(columns, datasets))
        return Picture(plan.name, plan.caption, encoded(figure, "svg"), encoded(figure, "pdf"))


def draw_all(datasets: Sequence[Dataset], jobs: int | None = None) -> list[Picture]:
    known = {dataset.name: dataset for dataset in datasets}
    tasks = [
        (plan, [known[need] for need in plan.needs])
        for plan in _PLANS
        if set(plan.needs) <= set(known) and plan.column in ("", *known[plan.needs[0]].columns)
    ]
    pictures = []
    for (plan, _), outcome in zip(
        tasks, run_tasks(_draw, tasks, jobs=jobs, timeout=600), strict=True
    ):
        if isinstance(outcome, Failure):
            raise InputError(f"the data of figure {plan.name} cannot be drawn: {outcome.reason}")
        pictures.append(outcome)
    return pictures


def _csv(dataset: Dataset) -> str:
    output = io.StringIO()
    csv.writer(output, lineterminator="\n").writerows([dataset.columns, *dataset.rows])
    return output.getvalue()


def _our_names() -> set[str]:
    drawn = {f"{plan.name}.{kind}" for plan in _PLANS for kind in ("svg", "pdf")}
    return drawn | {f"{need}.csv" for plan in _PLANS for need in plan.needs}


def write_figures(
    pictures: Sequence[Picture], datasets: Sequence[Dataset], folder: Path, *, alone: bool = False
) -> None:
    """If `alone`, the figures of any other run are removed. A user's own files always stay."""
    files: dict[str, str | bytes] = {f"{d.name}.csv": _csv(d) for d in datasets}
    for picture in pictures:
        files |= {f"{picture.name}.svg": picture.svg, f"{picture.name}.pdf": picture.pdf}
    # Only names that we know become file names; a saved result may hold any.
    for name in _our_names() & files.keys():
        write_atomically(folder / name, files[name])
    if alone and folder.is_dir():
        try:
            for name in _our_names() - files.keys():
                (folder / name).unlink(missing_ok=True)
            if not (folder.is_symlink() or any(folder.iterdir())):
                folder.rmdir()
        except OSError as error:
            raise InputError(f"cannot clear old figures from {folder}: {error.strerror}") from None
