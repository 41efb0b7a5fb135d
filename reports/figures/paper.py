"""The paper's two figures, and two pictures of complex scaling, for one well."""

from typing import Any

import numpy as np
from matplotlib.figure import Figure

from gamow.reports.figures.style import (
    BLUE,
    CURVES,
    GREEN,
    GREY,
    ORANGE,
    RED,
    Columns,
    mark_line,
    stacked,
)
from gamow.reports.map_summary import PAPER_BOUND


def levels_figure(well: str, potential: Columns, levels: Columns) -> Figure:
    figure, (top, bottom) = stacked()
    top.plot(potential["x"], potential["potential"], color="black")
    top.hlines(levels["energy"], levels["x_1"], levels["x_2"], color=BLUE, linewidth=1.3)
    for n, energy, left in zip(levels["n"], levels["energy"], levels["x_1"], strict=True):
        top.annotate(
            f"$E_{{{n:.0f}}}$",
            (left, energy),
            xytext=(-6, -3),
            textcoords="offset points",
            ha="right",
            va="center",
            fontsize=9,
        )
    top.margins(x=0.08, y=0)
    top.set(
        title=f"(a) The {well} well and its exact levels",
        xlabel=r"$x\,\sqrt{m\omega_a/\hbar}$",
        ylabel=r"$U/\hbar\omega_a$",
    )
    markers = {
        "exact": {"marker": "o", "markersize": 11, "fillstyle": "none", "label": "exact resonance"},
        "uniform": {"marker": "s", "markersize": 4.5},
        "hill_wheeler": {"marker": "^", "markersize": 5},
        "discrete": {"marker": "v", "markersize": 8, "fillstyle": "none"},
    }
    for name, marker in markers.items():
        bottom.semilogy(
            levels["n"], levels[name], **(CURVES[name] | {"linestyle": "none"} | marker)
        )
    bottom.set(
        title="(b) Decay rate of each level",
        xlabel="$n$",
        ylabel=r"$\Gamma_n/\omega_a$",
        xticks=levels["n"],
    )
    bottom.legend(loc="lower right")
    return figure


def rates_figure(well: str, rates: Columns) -> Figure:
    figure = Figure(figsize=(4.8, 9))
    figure.subplots_adjust(left=0.16, right=0.97, top=0.965, bottom=0.055, hspace=0.36)
    top, middle, bottom = figure.subplots(3, 1, height_ratios=[5, 4, 4])
    band = bottom.axhspan(
        -PAPER_BOUND, PAPER_BOUND, color=BLUE, alpha=0.12, linewidth=0, label=f"±{PAPER_BOUND} %"
    )
    for name, style in CURVES.items():
        ratio = rates[name] / rates["exact"]
        top.semilogy(rates["beta"], rates[name], **style)
        middle.semilogy(rates["beta"], ratio, **style)
        bottom.plot(rates["beta"], 100 * (ratio - 1), **style)
    top.set(
        title=f"(a) Escape rate of the {well} well",
        ylabel=r"$\Gamma/\omega_a$",
        ylim=(rates["exact"].min() / 30, 1),
    )
    middle.set(
        title="(b) Each formula over Eq. 1",
        ylabel="ratio",
        ylim=(0.3, 2 * rates["affleck"][-1] / rates["exact"][-1]),
    )
    bottom.set(
        title="(c) The same on a linear scale", ylabel="difference from Eq. 1 (%)", ylim=(-42, 42)
    )
    for axes in (top, middle, bottom):
        axes.set(xlabel=r"$\hbar\omega_a/k_BT$", xlim=(0, rates["beta"].max()))
        mark_line(axes, rates["beta_0"][0], "$T_0$")
    top.legend(loc="upper right", handlelength=3.2)
    bottom.legend(handles=[band], loc="upper right")
    return figure


def scaling_figure(well: str, spectrum: Columns, scan: Columns) -> Figure:
    figure, (top, bottom) = stacked()
    styles: list[dict[str, Any]] = [
        {"marker": "o", "color": BLUE, "fillstyle": "none", "markersize": 7},
        {"marker": "+", "color": RED},
    ]
    for angle, style in zip(np.unique(spectrum["angle"]), styles, strict=False):
        chosen = spectrum["angle"] == angle
        top.plot(
            spectrum["real"][chosen],
            spectrum["imaginary"][chosen],
            linestyle="none",
            label=rf"$\theta={angle:g}$",
            **style,
        )
    mark_line(top, spectrum["barrier"][0], "$U_b$")
    top.set(
        title=f"(a) Eigenvalues, {well} well, $N={spectrum['size'][0]:.0f}$",
        xlim=(-1, 21),
        xticks=range(0, 21, 5),
        ylim=(-10, 3),
        xlabel=r"Re $\mathcal{E}/\hbar\omega_a$",
        ylabel=r"Im $\mathcal{E}/\hbar\omega_a$",
    )
    top.legend(loc="lower left")
    bottom.axvspan(
        scan["window_low"][0],
        scan["window_high"][0],
        ymax=0.75,
        facecolor="none",
        edgecolor=GREY,
        hatch="///",
        alpha=0.45,
        linewidth=0,
        label="the paper's window",
    )
    for size, color, marker in zip(
        np.unique(scan["size"]), (ORANGE, BLUE, GREEN), "^os", strict=False
    ):
        chosen = scan["size"] == size
        bottom.plot(
            scan["angle"][chosen],
            scan["digits"][chosen],
            color=color,
            marker=marker,
            markersize=3.5,
            linewidth=1.1,
            label=f"$N={size:.0f}$",
        )
    mark_line(bottom, scan["bound"][0], "bound")
    bottom.set(
        title=r"(b) Right digits of $\Gamma_0$, counted up to 30",
        xlabel=r"$\theta$",
        ylabel="digits",
        xlim=(0, 1.16 * scan["bound"][0]),
        ylim=(-1, 42),
        yticks=range(0, 31, 10),
    )
    bottom.legend(loc="upper left", ncols=2)
    return figure
