"""A well as it was solved: its curve, the points of its table, and its levels."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gamow.numerics.arithmetic.precision import decimal
from gamow.numerics.spectrum.resonance import Resonance, Resonances
from gamow.numerics.wells.outline import Outline
from gamow.reports.figures.style import BLUE, GREY, ORANGE, RED, SKY

_LABELS_THAT_FIT = 30  # one above the other


def _draw_curve(axes: Any, shape: Outline) -> None:
    for k, other in enumerate(shape.alternatives):
        axes.plot(shape.x, other, color=SKY, linewidth=0.7, label="other readings" * (not k))
    if shape.points is None:
        axes.plot(shape.x, shape.curve, color="black", label="potential")
    else:
        x, u = shape.points
        inside = (x.min() <= shape.x) & (shape.x <= x.max())
        for part, line, label in ((inside, "-", "interpolated"), (~inside, "--", "continued")):
            axes.plot(
                shape.x, np.where(part, shape.curve, np.nan), line, color="black", label=label
            )
        size = 3.5 if len(x) < 200 else 1
        axes.plot(x, u, "o", color=ORANGE, markersize=size, label="table", rasterized=len(x) > 2000)
    if shape.wall is not None:
        axes.axvline(shape.wall, color=GREY, linewidth=4, label="hard wall", zorder=1)


def _draw_levels(axes: Any, shape: Outline, levels: Sequence[Resonance], unit: str) -> None:
    named, (low, high) = set(), axes.get_ylim()
    labelled = -np.inf
    for level, span in zip(levels, shape.spans, strict=True):
        energy, kind = float(level.energy), "bound level" if level.bound else "resonance"
        style = {"color": BLUE, "linestyle": ":"} if level.bound else {"color": RED}
        axes.plot(span, [energy] * 2, linewidth=1.1, label=kind * (kind not in named), **style)
        named.add(kind)
        if energy - labelled > (high - low) / _LABELS_THAT_FIT:
            labelled = energy
            about = "=" if level.digits else "≈"
            width = (
                "bound"
                if level.bound
                else f"Γ {about} {decimal(level.gamma, min(3, level.digits) or 1)}{unit}"
            )
            place = {"xycoords": ("axes fraction", "data"), "va": "center", "fontsize": 8}
            axes.annotate(f"n = {level.n}: {width}", (1.02, energy), **place)


def well_figure(shape: Outline, levels: Resonances) -> Figure:
    """Call it inside the house style."""
    figure = Figure(figsize=(6.8, 4.4), layout="constrained")
    axes = figure.subplots()
    _draw_curve(axes, shape)
    highest = max([shape.barrier, *(float(level.energy) for level in levels)])
    seen = shape.curve if shape.points is None else shape.points[1]
    lowest = min(0, np.nanmin(seen))
    if shape.points is None:
        lowest = max(lowest, -1.2 * shape.barrier)
    top = max(1.25 * highest, min(1.05 * np.nanmax(seen), 1.5 * highest))
    length = shape.scales.length_unit
    axes.set(
        ylim=(lowest - 0.04 * (top - lowest), top),
        xlabel=f"x ({length})" if length else "x",
        ylabel="U/$k_B$ above the minimum (K)" if levels.has_units else "U above the minimum",
    )
    axes.margins(x=0.02)
    _draw_levels(axes, shape, levels, " /s" * levels.has_units)
    figure.legend(loc="outside upper center", ncols=6, columnspacing=1.2)
    return figure
