import pytest
from mpmath import mp, mpf

from gamow.numerics.arithmetic.precision import (
    relative_tolerance,
    tolerance_warning,
    within_tolerance,
)


@pytest.mark.parametrize(
    ("rtol", "inside", "outside"),
    [
        ("5%", [0.951, 1.049], [0.949, 1.051, -1]),
        (1, [0.51, 1.99], [0.49, 2.01, 0]),
        (5, [0.17, 5.9], [0.16, 6.1, 5e-12, -1, mp.nan]),
    ],
)
def test_ratio_is_bounded_both_ways(rtol, inside, outside):
    found = [within_tolerance(mpf(ratio), relative_tolerance(rtol)) for ratio in inside + outside]
    assert found == [True] * len(inside) + [False] * len(outside)


def test_tolerance_of_one_or_more_warns():
    assert "was 5 % meant?" in tolerance_warning(5)
    assert tolerance_warning("200 %") == "rtol = 200 % allows a factor 3 either way"
    assert tolerance_warning("5%") is tolerance_warning(0.99) is None
