"""Each column of the maps, and each curve and panel drawn from them, is the quantity it names."""

import math

import numpy as np
import pytest

from gamow import InputError
from gamow.numerics import family_well
from gamow.numerics.arithmetic.precision import working_digits
from gamow.numerics.second_opinions.contour_trace import trace_rate
from gamow.numerics.second_opinions.scipy_semiclassics import DoubleWell, level_sums
from gamow.numerics.thermal.refined_rate import refined_rate
from gamow.reports import map_summary
from gamow.reports.figures import gallery, maps
from gamow.reports.figures.style import CURVES, OUR_CURVES, columns
from gamow.verification import validity_maps
from gamow.verification.paper.level_crossings import beside_crossings
from gamow.verification.paper.measures.smooth_reference import eq1, levels_below_top
from gamow.verification.paper.routes import SECOND
from gamow.verification.running.results import Dataset

POWER, OMEGA_B = 7, math.sqrt(5)


@pytest.fixture(scope="module")
def datasets():
    return validity_maps(powers=[POWER], barriers=(4.3, 4.5), betas=(0.6, 8), steps=2, jobs=1)


@pytest.fixture(scope="module")
def data(datasets):
    return {dataset.name: columns(dataset) for dataset in datasets}


def row(table, barrier, beta):
    place = np.argmin(abs(table["barrier"] - barrier) + abs(table["beta"] - beta))
    return {name: column[place] for name, column in table.items()}


def test_peak_between_two_close_crossings_is_found(datasets):
    (summary,) = map_summary.by_power(datasets)
    assert float(summary["worst"]["barrier"]) == pytest.approx(4.413, abs=1e-3)
    assert float(summary["worst"]["error"]) == pytest.approx(-0.44, abs=0.005)


@pytest.mark.parametrize(("power", "barriers"), [(3, (1.2, 1.4)), (7, (8.2, 8.4)), (11, (3, 4))])
def test_both_crossings_of_a_level_are_bracketed(power, barriers):
    with working_digits(18):
        heights = sorted(beside_crossings(power, barriers))
        wells = [family_well(power, height) for height in heights]
        exact = [len(levels_below_top(SECOND, well)) for well in wells]
    quanta = [DoubleWell(power, h).action(h * (1 - 1e-9)) / (2 * math.pi) for h in heights]
    counts = [count + round(q) for count, q in zip(exact, quanta, strict=True)]
    assert list(np.diff(counts)) == [1, 0, 1]


def test_columns_of_the_rate_map(data):
    found = row(data["map-uniform"], 4.5, 2)
    well, double, beta = family_well(POWER, "4.5"), DoubleWell(POWER, 4.5), found["beta"]
    below, partition = level_sums(double.levels, double.widths(double.kemble), beta)
    uniform = (below + double.flux_above(double.kemble)(beta)) / partition
    with working_digits(18):
        reference, smooth = eq1(SECOND, well, beta), trace_rate(well, beta, 1e-5)[0]
    assert found["free_energy"] == pytest.approx(smooth, rel=5e-3)  # β is stored to four digits
    expected = {
        "error": uniform / reference,
        "eq1_error": reference / smooth,
        "eq19_error": uniform / smooth,
        "refined_error": float(refined_rate(well)(beta)) / smooth,
    }
    assert {name: 1 + found[name] for name in expected} == pytest.approx(expected, abs=5e-4)
    assert np.isnan(row(data["map-uniform"], 4.5, 0.6)["free_energy"])


@pytest.mark.parametrize("near", [2, 3.5])
def test_columns_of_the_closed_form_map(data, near):
    found, double = row(data["map-closed-forms"], 4.5, near), DoubleWell(POWER, 4.5)
    b, b0, u = found["beta"], 2 * math.pi / OMEGA_B, 4.5
    *parts, partition = double.ladder_parts(b)
    discrete, affleck = sum(parts) / partition, double.affleck_flux(b) / partition

    def poisson(j):
        shifted = b + 2j * math.pi * j
        return (-1) ** j * np.exp(-shifted * u) / np.sin(shifted * OMEGA_B / 2)

    front, gap = OMEGA_B / (2 * math.pi) * math.sinh(b / 2), (b - b0) / 2
    ripple = math.sin(math.pi * b / b0) * math.sin(2 * math.pi * u - math.pi * b / b0)
    above = {
        "eq5": front * poisson(0).real / affleck,
        "eq10": front * sum(map(poisson, range(-3, 4))).real / discrete,
        "eq11": (1 + 2 * ripple / math.sinh(math.pi * OMEGA_B)) * affleck / discrete,
    }
    below = {
        "eq7": math.sinh(b / 2) * math.exp(-b0 * u) / (2 * math.pi * gap) / affleck,
        "eq12": math.sinh(b / 2) / math.sinh(gap) * math.exp(-b0 * u) / (2 * math.pi) / discrete,
        "eq13": math.sinh(gap) / gap * discrete / affleck,
    }
    expected = (above if b < b0 else below) | {
        "eq6": math.exp(-b * u) / (2 * math.pi) / affleck,
        "eq14": math.exp(-b0 * (u - 0.5)) / (2 * math.pi) / discrete,
    }
    errors = {name: ratio - 1 for name, ratio in expected.items()}
    assert {name: found[name] for name in errors} == pytest.approx(errors, rel=0.01)
    assert all(np.isnan(found[name]) for name in (below if b < b0 else above))
    assert found["beta_0"] == pytest.approx(b0, rel=1e-3)


def mesh_of(axes):
    return np.ma.filled(axes.collections[0].get_array(), np.nan)


def test_panels_show_what_their_titles_say(data):
    table = data["map-uniform"]
    panels = {axes.get_title("center"): axes for axes in maps.free_energy_figure(table).axes}
    for name, column in [("Eq. 1", "eq1"), ("Eq. 19", "eq19"), ("the refined rate", "refined")]:
        shown = mesh_of(panels[f"{name}, $p=7$"]).T.ravel()
        np.testing.assert_allclose(shown, 100 * table[f"{column}_error"])

    above, below, _ = maps.uniform_figure(table, data["map-uniform-worst"]).axes
    np.testing.assert_allclose(mesh_of(above).T.ravel(), 100 * table["error"])
    worst, bound = (line.get_ydata() for line in below.lines)
    np.testing.assert_allclose(worst, 100 * abs(data["map-uniform-worst"]["error"]))
    assert list(bound) == [9, 9]

    forms = data["map-closed-forms"]
    panels = {axes.get_title("center"): axes for axes in maps.closed_forms_figure(forms).axes}
    parents = {
        "Eq. 2": [5, 6, 7],
        "Eq. 8": [10, 12, 14],
        "Eq. 8 / Eq. 2": [11],
        "Eq. 2 / Eq. 8": [13],
    }
    for parent, numbers in parents.items():
        for number in numbers:
            shown = mesh_of(panels[f"Eq. {number} against {parent}"]).ravel()
            np.testing.assert_allclose(shown, abs(forms[f"eq{number}"]).clip(1e-12, 1e6))


def test_curves_of_the_saw_tooth(data):
    table = data["map-uniform"]
    above, below = maps.saw_tooth_figure(table).axes
    found = row(table, 4.5, 3.5)
    assert f"={found['beta']:.3g}$" in above.get_title("center")
    errors = {
        "free_energy": 0,
        "exact": found["eq1_error"],
        "uniform": found["eq19_error"],
        "refined": found["refined_error"],
    }
    for axes, scale in [(above, found["free_energy"]), (below, 1)]:
        ends = {line.get_label(): line.get_ydata()[-1] / scale - 1 for line in axes.lines}
        assert ends == pytest.approx(
            {(CURVES | OUR_CURVES)[k]["label"]: e for k, e in errors.items()}, abs=1e-9
        )


def test_summary_names_each_peak_by_its_rate(datasets, data):
    (summary,) = map_summary.by_power(datasets)
    table, text = data["map-uniform"], " ".join(map_summary.as_text([summary]).split())
    deep = table["beta"] * table["barrier"] >= 6
    for key, column, name in [
        ("exact", "eq1", "Eq. 1"),
        ("uniform", "eq19", "Eq. 19"),
        ("refined", "refined", "the refined rate"),
    ]:
        peak = max(table[f"{column}_error"][deep], key=abs)
        assert float(summary["against_free_energy"][key]["error"]) == peak
        assert f"{100 * peak:+.2f} % for {name}{'.' if key == 'refined' else ','}" in text


def test_maps_of_an_earlier_release_are_drawn_without_the_new_figures(datasets):
    _, rates, worst = datasets
    old = Dataset(rates.name, rates.columns[:4], tuple(cells[:4] for cells in rates.rows))
    assert [picture.name for picture in gallery.draw_all([old, worst], 1)] == ["map-uniform"]


@pytest.mark.parametrize(
    "wrong", [{"powers": 3}, {"barriers": "1..3"}, {"betas": (1,)}, {"steps": 2.5}]
)
def test_wrong_type_is_refused(wrong):
    with pytest.raises(InputError, match=next(iter(wrong))):
        validity_maps(**wrong)
