"""Each safeguard of the proof, in a case where it alone decides."""

import cmath
import random
from dataclasses import replace
from itertools import product
from types import SimpleNamespace

import pytest
from flint import acb, acb_poly, arb, arb_poly, ctx

from gamow.numerics import NotCertifiedError, family_well, resonances, system
from gamow.numerics.arithmetic.precision import to_acb, to_arb, working_digits
from gamow.numerics.arithmetic.taylor import advance
from gamow.numerics.proofs import certified_orbits, enclosures, far_field, rouche
from gamow.numerics.semiclassics import orbits
from gamow.numerics.spectrum.polynomial.siegert import Contour, contour
from gamow.numerics.wells.geometry import geometry
from gamow.numerics.wells.rough_wkb import rough_well

WELL = family_well(3, 1)


@pytest.fixture(autouse=True)
def precision():
    with working_digits(60):
        yield


@pytest.fixture(scope="module")
def ground():
    return resonances(WELL, digits=45, levels=1)[0]


def isolating(at_centre, on_rim, largest, r, big=1):
    return rouche._isolating_radius(*map(arb, (at_centre, on_rim, largest, r, big)))


def test_cauchy_remainder_alone_stops_a_proof():
    # Without the remainder, which is 5e-4 and 2e-3 here, all three would pass.
    assert isolating(0.004, 0.016, 5, 0.01) > 0.01
    with pytest.raises(NotCertifiedError, match="Rouché"):
        isolating(0.009, 0.021, 20, 0.01)
    with pytest.raises(NotCertifiedError, match="Rouché"):
        isolating(0.0091, 0.0191, 5, 0.01)


def test_remainder_is_cauchys_on_both_sides_of_the_inequality():
    remainder = 5 * 0.01**2 / (2 * 1.99)
    on_rim = 2 * 0.004 + 2 * remainder
    assert isolating(0.004, on_rim * (1 + 1e-6), 5, 0.01, 2) > 0.01
    with pytest.raises(NotCertifiedError):
        isolating(0.004, on_rim * (1 - 1e-6), 5, 0.01, 2)


@pytest.mark.parametrize("second", [0.002, 0.03, 0.4, 30])
def test_radius_of_uniqueness_stops_short_of_a_second_zero(second):
    r = 1e-5
    outer = isolating(0, r * (second - r), 1 + second, r)  # W = z (z − second)
    assert r < outer < second
    assert outer <= 0.25


def test_no_disc_is_proved_wider_than_its_radius_of_uniqueness():
    with pytest.raises(NotCertifiedError):
        isolating(0, 0.3, 1, 0.3)


def test_worst_end_of_each_ball_is_taken():
    assert isolating("0.002 +/- 0.001", 0.01, 1, 0.01) > 0
    for balls in (
        ("0.002 +/- 0.004", 0.01, 1),
        (0.002, "0.01 +/- 0.007", 1),
        (0.002, 0.01, "9 +/- 90"),
    ):
        with pytest.raises(NotCertifiedError):
            isolating(*balls, 0.01)


@pytest.mark.parametrize("seed", range(12))
def test_bounds_of_the_wronskian_hold_for_every_boundary_value(seed):
    draw = random.Random(seed)
    sizes = [1, *(draw.choice([0.05, 0.3, 3]) for _ in range(3))]
    a, b, c, d = (size * draw.choice([1, -1, 1j, 0.6 + 0.8j]) for size in sizes)
    low, high = rouche._bilinear_bounds(*map(acb, (a, b, c, d)))
    rim = [0, *(cmath.rect(s, k * cmath.pi / 12) for k in range(24) for s in (1, 1 / 3))]
    values = [abs(a + b * u + c * v + d * u * v) for u, v in product(rim, rim)]
    assert low - 1e-12 < min(values) <= max(values) < high + 1e-12


def test_bounds_are_sharp_for_a_product_and_void_past_a_zero():
    assert list(map(float, rouche._bilinear_bounds(*map(acb, (8, 2, 4, 1))))) == [3, 15]
    for a, b, c, d in [(1, 2, 3, 6), (1, 2, 0, 0), (1, 0, 2, 0)]:
        assert rouche._bilinear_bounds(*map(acb, (a, b, c, d)))[0] == 0


def bounds_on_a_short_contour(energy, change=lambda disc: disc):
    path = contour(rough_well(WELL), complex(energy), 2, 4)
    q = rouche._coefficient(WELL, energy)
    ends = ((path.left[0], -1), (path.right[0], path.ray))
    discs = [change(far_field.boundary_disc(q, *end)) for end in ends]
    return rouche._wronskian_bounds(WELL, path, discs, energy, 150)


def test_boundary_discs_alone_keep_a_true_resonance_from_being_excluded(ground):
    energy = to_acb(ground.eigenvalue)
    assert not bounds_on_a_short_contour(energy)[0] > 0
    assert bounds_on_a_short_contour(energy, lambda disc: replace(disc, radius=arb(0)))[0] > 0
    assert bounds_on_a_short_contour(energy + 0.1)[0] > 0


def test_boundary_data_are_derivatives_along_the_rays():
    left, right = (far_field.BoundaryDisc(acb(centre), arb(0)) for centre in (2, 3j))
    bounds = rouche._wronskian_bounds(WELL, Contour([0], [0], 1j), [left, right], acb(1), 50)
    assert list(map(float, bounds)) == [abs(2 / 1j + 3j)] * 2


def test_potential_must_fall_on_the_side_of_the_ray(monkeypatch):
    mirrored = SimpleNamespace(potential=arb_poly([0, 0, 0.5, 0.1]))
    monkeypatch.setattr(rouche, "geometry", lambda _: mirrored)
    with pytest.raises(NotCertifiedError):
        rouche._check_rays(WELL, Contour([0], [0], cmath.rect(1, 0.5)))


def test_short_contour_cannot_prove_many_digits(ground, monkeypatch):
    monkeypatch.setattr(rouche, "contour", lambda s, e, _, growth: contour(s, e, 20, growth))
    with pytest.raises(NotCertifiedError, match="Rouché"):
        rouche.prove_disc(WELL, ground.eigenvalue, 36)


def test_proof_bounds_the_wronskian_on_the_whole_square(ground, monkeypatch):
    seen, bounds, disc = [], rouche._wronskian_bounds, rouche.boundary_disc
    monkeypatch.setattr(rouche, "_wronskian_bounds", lambda *a: seen.append(a[3]) or bounds(*a))
    monkeypatch.setattr(
        rouche, "boundary_disc", lambda q, *a: seen.append(-q[0] / 2) or disc(q, *a)
    )
    found = rouche.prove_disc(WELL, ground.eigenvalue, 36)
    left, right, centre, rim, square = seen
    assert abs(abs(rim - centre) / found.inner - 1) < 1e-6
    assert (centre.overlaps(found.centre), float(found.inner)) == (
        True,
        pytest.approx(1e-36, abs=0),
    )
    for ball in (left, right, square):
        assert ball.contains(found.centre + acb(1, -1) * rouche._CAUCHY_RADIUS * 0.999)


@pytest.mark.parametrize("field", ["left", "right", "ray"])
def test_both_contours_must_have_the_same_ends(ground, monkeypatch, field):
    def moved(shape, energy, decades, growth):
        path = contour(shape, energy, decades, growth)
        old = getattr(path, field)
        new = old * 1.001 if field == "ray" else [old[0] * 1.001, *old[1:]]
        return replace(path, **{field: new}) if growth == rouche._SHORT_STEP else path

    monkeypatch.setattr(rouche, "contour", moved)
    with pytest.raises(NotCertifiedError, match="two contours"):
        rouche.prove_disc(WELL, ground.eigenvalue, 36)


def test_ray_must_lie_in_the_outgoing_sector(ground, monkeypatch):
    path = contour(rough_well(WELL), 0.5, 5, 4)
    for angle in (0.01, 1.25):
        rouche._check_rays(WELL, replace(path, ray=cmath.rect(1, angle)))
    for angle in (-0.01, 0, 1.26):
        turned = replace(path, ray=cmath.rect(1, angle))
        monkeypatch.setattr(rouche, "contour", lambda *_, turned=turned: turned)
        with pytest.raises(NotCertifiedError, match="sector"):
            rouche.prove_disc(WELL, ground.eigenvalue, 36)


def test_rigorous_positivity_finds_a_dip_between_the_samples():
    # q = (x − x_0)² − 1e-8 is negative only within 1e-4 of x_0, where no float sample lies.
    place = arb(3.3)
    far_field.boundary_disc(acb_poly([place**2 + 1, -2 * place, 1]), 0, 1)
    with pytest.raises(NotCertifiedError, match="half-plane"):
        far_field.boundary_disc(acb_poly([place**2 - 1e-8, -2 * place, 1]), 0, 1)


@pytest.mark.parametrize(
    ("coefficients", "positive"),
    [
        ([1, 0, 1], True),
        ([2, -2, 1], True),
        ([2, 1, -1, 1], True),  # with a negative root
        ([1, -2, 1], False),
        ([0, 1], False),
        ([-1, -1], False),
        ([1, 1, -1e-30], False),
        ([1, "1 +/- 3.1", 1], False),
        (["1 +/- 2", 1], False),
        ([1, "nan"], False),
    ],
)
def test_positivity_holds_for_all_of_each_ball(coefficients, positive):
    assert far_field._is_positive_on_half_line(list(map(arb, coefficients))) == positive


@pytest.mark.parametrize("q", [4, 9j + 1, -3 + 4j, -3 - 4j, 0.01])
def test_boundary_disc_holds_the_exact_ratio_near_its_rim(q):
    disc = far_field.boundary_disc(acb_poly([q]), 0, 1)
    distance = abs(-1 / acb(q).sqrt() - disc.centre)
    assert distance < disc.radius
    assert q != 4 or distance > 0.75 * disc.radius


def test_boundary_disc_covers_the_whole_ball_of_the_potential():
    with pytest.raises(NotCertifiedError):
        far_field.boundary_disc(acb_poly([arb(1, 0.3)]), 0, 1)


@pytest.mark.parametrize("bits", [0, 3, 20])
@pytest.mark.parametrize("k", [0.5, 4, 12, 30j])
def test_taylor_step_holds_the_tail_of_its_series(k, bits):
    for data, exact in (((1, k), acb(k).exp()), ((1, -k), acb(-k).exp())):
        value, slope = advance([acb(k) ** 2], *map(acb, data), bits)
        assert value.contains(exact)
        assert slope.contains(data[1] * exact)


def test_taylor_step_is_not_cut_at_a_run_of_zero_terms():
    g = [*[acb(0)] * 9, acb(30)]
    rough, sharp = (advance(g, acb(1), acb(0), bits) for bits in (2, 150))
    assert rough[0].contains(sharp[0])
    assert rough[1].contains(sharp[1])
    assert sharp[0].real > 1.2


@pytest.mark.parametrize("g", [[900], [0, 0, 0, 0, 0, 60]])
def test_majorant_alone_decides_where_the_series_may_be_cut(g):
    g = list(map(acb, g))
    rough, sharp = (advance(g, acb(1), acb(0), bits) for bits in (-1, 150))
    with ctx.workprec(20_000):
        first = advance(g, acb(1), acb(0), -10_000)
    count = round(float(first[1].real.rad() / first[0].real.rad())) - 1
    assert count * (count - 1) >= abs(g[-1]) * 2 ** (len(g) + 1) > (count - 9) * (count - 10)
    assert all(ball.contains(true) for ball, true in zip(rough + first, sharp * 2, strict=True))


def enclosure(inner, outer, gamma=1 / 350):
    """In a well whose unit of energy is 1000."""
    disc = rouche.Disc(acb(arb(1) / 3, -gamma / 2), arb(inner), arb(outer))
    return enclosures._enclosure(0, disc, system(power=3, omega_a=1000, barrier=1000), 8)


@pytest.mark.parametrize("outer", [1e-3, 1e-15])
def test_box_holds_the_small_disc_and_lies_in_the_large_one(outer):
    box = enclosure(1e-30, outer)
    assert abs(arb(str(box.energy)) - arb(1000) / 3) < arb(str(box.energy_radius))
    assert abs(arb(str(box.gamma)) - 1000 * arb(1 / 350)) < arb(str(box.gamma_radius))
    assert float(box.energy_radius) > min(1e-8, 10 * outer)
    assert 2 * float(box.energy_radius) + float(box.gamma_radius) < 1000 * outer


@pytest.mark.parametrize(("inner", "gamma"), [(1e-12, 1 / 350), (1e-9, 1000)])
def test_box_narrower_than_the_proved_disc_is_refused(inner, gamma):
    with pytest.raises(NotCertifiedError, match="too wide"):
        enclosure(inner, 1, gamma)


@pytest.mark.parametrize("radii", [("0.5", "0"), ("0", "1"), ("0.3", "0.5")])
def test_box_past_the_disc_of_uniqueness_is_refused(monkeypatch, radii):
    given = iter(radii)
    monkeypatch.setattr(enclosures, "_decimal", lambda *_: (0, next(given)))
    with pytest.raises(NotCertifiedError, match="uniqueness"):
        enclosure(1e-30, 0.000999)


def test_certified_orbit_holds_the_sharper_values():
    well = family_well(5, 2)
    found = certified_orbits.certified_level(well, 1)
    with working_digits(90):
        energy = orbits.bohr_sommerfeld_level(well, 1)
        period = orbits.well_period(well, energy)
        parabolic = 1 / (1 + (2 * arb.pi() * (2 - to_arb(energy)) / arb(3).sqrt()).exp())
        assert found.energy.contains(to_arb(energy))
        assert found.uniform_width.contains(to_arb(orbits.kemble(well, energy) / period))
        assert found.hill_wheeler_width.contains(parabolic / to_arb(period))
    assert found.uniform_width.rel_accuracy_bits() > 60


@pytest.mark.parametrize("shift", [1e-20, -1e-20])
def test_level_that_the_action_does_not_bracket_is_refused(monkeypatch, shift):
    level = orbits.bohr_sommerfeld_level
    monkeypatch.setattr(certified_orbits, "bohr_sommerfeld_level", lambda *a: level(*a) + shift)
    with pytest.raises(NotCertifiedError, match="level 0"):
        certified_orbits.certified_level(WELL, 0)


def test_turning_points_cover_the_whole_ball_of_energies():
    shape, energy = geometry(WELL), arb(0.5, 1e-6)
    for ball in certified_orbits._turning_points(shape, energy):
        ends = [shape.potential(end) for end in (ball.lower(), ball.upper())]
        assert min(ends) < energy < max(ends)


@pytest.mark.parametrize(("pair", "why"), [((-1, -1), "told apart"), ((-1, 1.7), "enclosed")])
def test_wrong_turning_points_are_refused(monkeypatch, pair, why):
    shape = geometry(WELL)
    left, _ = certified_orbits.inner_pair(shape, arb(0.5))
    points = [left if x < 0 else arb(x) for x in pair]
    monkeypatch.setattr(certified_orbits, "inner_pair", lambda *_: points)
    with pytest.raises(NotCertifiedError, match=why):
        certified_orbits._turning_points(shape, arb(0.5))
