from itertools import pairwise

import pytest
from mpmath import mpf

from gamow.verification.judges.sampling import Domain, Point, units

SQUARE = Domain("a square", lambda d: {"u": d.uniform(2, 3), "v": d.log(0.1, 1000)})


def test_first_points_are_the_corners_and_the_rest_lie_inside():
    pairs = [(float(point.u), float(point.v)) for point in SQUARE.points]
    assert sorted(pairs[:4]) == [(2, 0.1), (2, 1000), (3, 0.1), (3, 1000)]
    assert all(2 < u < 3 and 0.1 < v < 1000 for u, v in pairs[4:])
    assert len(set(pairs)) == 21


def test_points_depend_on_nothing_but_the_description():
    again, other = (Domain(name, SQUARE.recipe) for name in ("a square", "another"))
    assert again.points[9].values == SQUARE.points[9].values != other.points[9].values


def test_choices_take_turns():
    points = Domain("turns", lambda draw: {"p": draw.choice("abc")}, 4).points
    assert [point.p for point in points] == list("abca")


def test_constants_keep_apart_from_each_other_and_from_one():
    points = Domain("units", units).points
    sizes = [
        [p.values.get(name, 1) for p in points] for name in ("k_B", "hbar", "1", "m", "omega_a")
    ]
    assert all(max(low) < min(high) for low, high in pairwise(sizes))


def test_label_names_only_the_formulas_symbols():
    point = Point({"beta": mpf(1) / 3, "hbar": mpf(2), "_hidden": 5})
    assert (point.label({"beta"}), point.hidden) == ("beta = 0.333333333", 5)
    with pytest.raises(AttributeError):
        _ = point.missing
