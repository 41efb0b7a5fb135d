import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from flint import ctx
from mpmath import mp

import gamow
from gamow import numerics

CALLS = [
    *(lambda u=u: gamow.resonances(gamow.family_well(3, u), digits=30) for u in (1, 2, 3, 4)),
    lambda: gamow.rates(gamow.family_well(5, 2), beta=3).rows,
    lambda: numerics.action(gamow.family_well(3, 5), 2, digits=60),
    lambda: gamow.audit("omega_a/pi*exp(-beta*U_b)", "eq6").document(),
    lambda: gamow.resonances("x^2/2 - x^3/sqrt(90)", digits=5),
]


@pytest.fixture
def eager_switching():
    interval = sys.getswitchinterval()
    sys.setswitchinterval(1e-5)
    yield
    sys.setswitchinterval(interval)


@pytest.mark.usefixtures("eager_switching")
def test_threads_get_the_serial_values_and_leave_the_precision():
    before = mp.prec, ctx.prec
    with ThreadPoolExecutor(len(CALLS)) as pool:
        threaded = list(pool.map(lambda call: call(), CALLS))
    assert (mp.prec, ctx.prec) == before
    assert threaded == [call() for call in CALLS]


def test_precision_survives_a_callback_that_changes_it_and_fails():
    def meddle(done, total):
        mp.dps, ctx.prec = 77, 999
        raise KeyError

    before = mp.prec, ctx.prec
    with pytest.raises(KeyError):
        gamow.resonances(gamow.family_well(3, 1), progress=meddle)
    assert (mp.prec, ctx.prec) == before
