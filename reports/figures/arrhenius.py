"""An Arrhenius plot of a table of rates."""

from pathlib import Path

from mpmath import mp

from gamow.numerics.files.text_files import write_atomically
from gamow.numerics.thermal.rate_table import RateTable
from gamow.reports.figures.style import CURVES, GREEN, SKY, encoded, house_style, mark_line, stacked

_CLOSED_FORMS = {
    "eq5": {"label": "Eq. 5", "color": GREEN, "marker": "x"},
    "eq7": {"label": "Eq. 7", "color": GREEN, "marker": "+"},
    "eq10": {"label": "Eq. 10", "color": SKY, "marker": "o"},
    "eq12": {"label": "Eq. 12", "color": SKY, "marker": "s"},
}
_MARGIN = 3.0  # decades shown beyond the reference; diverging formulas leave the frame


def write_plot(found: RateTable, path: Path) -> None:
    """Logarithms are plotted, since the rates may be far outside the range of a double."""
    rows = sorted((row for row in found.rows if row.temperature), key=lambda row: row.reduced_beta)
    x = [float(1 / row.temperature) for row in rows]
    with house_style():
        figure, (top, bottom) = stacked(7.4)
        figure.subplots_adjust(top=0.85)
        for name, style in (CURVES | _CLOSED_FORMS).items():
            if all(name in row.undefined for row in rows):
                continue
            if name in _CLOSED_FORMS:
                style = style | {
                    "linestyle": "none",
                    "markersize": 4,
                    "fillstyle": "none",
                    "markevery": 1 + len(rows) // 25,
                }
            elif len(rows) < 8:
                style = style | {"marker": "."}
            for axes, values in (
                (top, [row.rates[name] for row in rows]),
                (bottom, [row.ratios[name] for row in rows]),
            ):
                axes.plot(
                    x,
                    [float(mp.log10(value)) if value else float("nan") for value in values],
                    **style,
                )
        reference = [float(mp.log10(row.rates[found.reference])) for row in rows] or [0]
        top.set(
            ylabel=r"$\log_{10}(\Gamma\cdot 1\,{\rm s})$"
            if found.has_units
            else r"$\log_{10}\Gamma$",
            ylim=(min(reference) - _MARGIN, max(reference) + _MARGIN / 2),
        )
        low, high = bottom.get_ylim()
        bottom.set(
            ylabel=rf"$\log_{{10}}(\Gamma/\Gamma_{{\rm {found.reference}}})$",
            ylim=(max(low, -1), min(high, _MARGIN)),
        )
        for axes in (top, bottom):
            axes.set_xlabel("$1/T$ (1/K)" if found.has_units else "$1/T$")
            axes.locator_params(axis="x", nbins=5)
            if x and x[0] <= 1 / found.crossover_temperature <= x[-1]:
                mark_line(axes, float(1 / found.crossover_temperature), "$T_0$")
        figure.legend(
            *top.get_legend_handles_labels(), loc="upper center", ncols=2, handlelength=3.2
        )
        write_atomically(path, encoded(figure, path.suffix[1:].lower()))
