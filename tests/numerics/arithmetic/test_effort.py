import pytest
from mpmath import mp

from gamow.numerics.arithmetic.adaptive import (
    TimeLimitError,
    integrate,
    second_evaluation,
    time_limit,
)
from gamow.numerics.arithmetic.precision import working_digits


def decay(x):
    return (-x).exp()


def test_a_time_limit_stops_the_work_and_ends_with_its_block():
    ticks = []
    with working_digits(20):
        with time_limit(0), time_limit(1000), pytest.raises(TimeLimitError):
            integrate(decay, 0, mp.inf)
        with time_limit(None, lambda: ticks.append(1)):
            assert integrate(decay, 0, mp.inf).real > 0.9
    assert ticks


def test_a_second_evaluation_has_more_digits_and_other_nodes():
    first, second = set(), set()
    with working_digits(30):
        integrate(lambda x: first.add(float(x.real)) or decay(x), 1, 2)
        with second_evaluation():
            assert mp.dps > 40
            integrate(lambda x: second.add(float(x.real)) or decay(x), 1, 2)
        assert mp.dps == 30
    # They share only the places at which both look for steps and peaks.
    assert len(first & second) < len(first) / 2
