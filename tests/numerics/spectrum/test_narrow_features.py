"""A bump or a step that fits between the nodes of a solver must still be felt."""

import numpy as np
import pytest

import gamow

CUBIC = "x^2/2 - 0.1*x^3"

# E and Γ of level 1, by shooting with SciPy's DOP853 in steps shorter than the feature.
FEATURES = {
    "1e-3*exp(-1e4*(x-1.013)^2)": (1.3781170646250, 6.29508794325e-3),
    "1e-4*exp(-1e4*(x-6.013)^2)": (1.3781115333482, 6.29483469191e-3),
    "1e-4*exp(-1e4*(x^2-2)^2)": (1.3781118743020, 6.29485297336e-3),
    "1e-2*(x-2.2)*exp(-1e5*(x-2.2)^2)": (1.3781115339565, 6.29484159137e-3),
    "1e-4*sech(700*(x+0.77))^2": (1.3781116282377, 6.29484510300e-3),
    "1e-4*(tanh(900*(x-4.1))-tanh(900*(x-4.11)))": (1.3781115451080, 6.29481468085e-3),
    "1e-4/(1+1e6*(x-1.9)^2)^3": (1.3781115696544, 6.29484176706e-3),
}


@pytest.mark.parametrize("feature", FEATURES)
def test_a_formula_s_narrow_feature_shifts_the_level(feature):
    level = gamow.resonances(f"{CUBIC} + {feature}", near=0, digits=13, levels=2)[1]
    energy, gamma = FEATURES[feature]
    assert float(level.energy) == pytest.approx(energy, rel=1e-12)
    assert float(level.gamma) == pytest.approx(gamma, rel=1e-11, abs=0)


@pytest.mark.parametrize(("height", "centre"), [("1e-3", "1.013"), ("1e-4", "6.013")])
def test_a_function_s_narrow_feature_is_within_the_stated_error(height, centre):
    def potential(x):
        return x**2 / 2 - 0.1 * x**3 + float(height) * np.exp(-1e4 * (x - float(centre)) ** 2)

    level = gamow.resonances(gamow.function_well(potential, near=0), levels=2)[1]
    energy, gamma = FEATURES[f"{height}*exp(-1e4*(x-{centre})^2)"]
    assert abs(level.energy - energy) < level.energy_error + 1e-13 < 1e-8
    assert abs(level.gamma - gamma) < level.gamma_error + 1e-14 < 1e-9


def test_structure_out_of_reach_is_said_to_be_left_out():
    near = "x^2/2*exp(-x^2/10) + exp(-3*(x+3))"
    far = gamow.parse_potential(f"{near} - 0.5*exp(-(x-3000)^2)", near=0)
    assert any("structure out to x = 3000" in line for line in far.echo)
    assert not any("left out" in line for line in gamow.parse_potential(near, near=0).echo)
