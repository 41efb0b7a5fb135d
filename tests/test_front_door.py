import pickle
import subprocess
import sys

import pytest

import gamow
from gamow import numerics


def test_names_are_listed_for_completion_and_exist():
    wanted = {"verify", "audit", "assert_formula", "resonances", "rates", "system", "InputError"}
    assert wanted | {"__version__"} <= set(dir(gamow))
    assert all(getattr(gamow, name) is not None for name in gamow.__all__)


def test_import_loads_no_library():
    code = "import sys, gamow; dir(gamow); print({'mpmath', 'numpy', 'sympy'} & set(sys.modules))"
    assert subprocess.check_output([sys.executable, "-c", code], text=True) == "set()\n"


def test_package_runs_as_a_module():
    output = subprocess.check_output([sys.executable, "-m", "gamow", "--version"], text=True)
    assert output == f"gamow {gamow.__version__}\n"


def test_potential_as_text():
    text, well = "x^2/2-0.1*x^3", gamow.polynomial_well([0, 0, "0.5", "-0.1"])
    assert gamow.resonances(text, digits=8) == gamow.resonances(well, digits=8)
    assert gamow.rates(well=text, beta=3).rows == gamow.rates(well, beta=3).rows


@pytest.mark.parametrize("name", ["rates", "resonances", "audit"])
def test_functions_can_be_sent_to_other_processes(name):
    assert pickle.loads(pickle.dumps(getattr(gamow, name))) is getattr(gamow, name)


@pytest.mark.parametrize("wrong", ["x^2", None, 3, [1, 2]])
def test_wrong_type_of_well_is_an_input_error(wrong):
    calls = [
        lambda: numerics.action(wrong, 1),
        lambda: numerics.period(wrong, 1),
        lambda: numerics.transmission(wrong, 1),
        lambda: numerics.bohr_sommerfeld_levels(wrong),
        lambda: numerics.parent_rate(wrong, 2, 1),
        lambda: numerics.resonances(wrong),
        lambda: numerics.rates(wrong, beta=1),
        lambda: numerics.certify(gamow.family_well(3, 5), wrong),
        lambda: gamow.polynomial_well(wrong),
    ]
    for call in calls:
        with pytest.raises(gamow.InputError):
            call()
