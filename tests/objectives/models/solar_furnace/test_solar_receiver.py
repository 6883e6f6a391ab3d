"""The receiver, the charge, and what the model refuses or warns of."""

import numpy as np
import pytest
from scipy.linalg import solve_banded

from objectives.contract import get_table
from objectives.errors import InputError
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.physics.receivers import SUN_TEMPERATURE, Surface, black_body_share, cavity_absorptance, melt_onset_time
from tests.support.batches import design_of

STUDY = 'model = "solar-furnace"\n[inputs]\nmirror_diameter = "1.5 m"\n'
CAVITY = {"receiver": "cavity", "cavity_diameter": "30 mm", "cavity_depth": "40 mm"}


def test_black_body_shares_match_the_textbook():
    # Incropera et al., Fundamentals of Heat and Mass Transfer: the table of black-body radiation functions.
    shares = black_body_share(np.array([2000e-6, 2898e-6, 5000e-6, 10_000e-6]))
    np.testing.assert_allclose(shares, [0.066728, 0.250108, 0.633747, 0.914199], atol=1e-4)


def receiver_efficiency(short_wave, long_wave, cutoff):
    """The 1983 collection's example: 1000 K, under a 500th of the flux at the sun's surface."""
    surface = Surface(short_wave, long_wave, 0.0, np.array([1.0]), cutoff)
    flux = STEFAN_BOLTZMANN * SUN_TEMPERATURE**4 / 500
    return surface.emissivity(SUN_TEMPERATURE) - surface.loss(np.array([1000.0])) / flux


def test_best_cutoff_and_best_cavity_are_the_analytic_ones():
    cutoffs = np.linspace(1.5e-6, 2.5e-6, 1001)
    assert cutoffs[receiver_efficiency(1.0, 0.0, cutoffs).argmax()] == pytest.approx(2.030e-6, abs=2e-9)
    openings = np.linspace(0.001, 1, 1000)
    efficiency = receiver_efficiency(cavity_absorptance(0.9, openings), cavity_absorptance(0.1, openings), 2.03e-6)
    assert openings[efficiency.argmax()] == pytest.approx(0.549, abs=0.002)
    assert (efficiency.max(), efficiency[-1]) == pytest.approx((0.799, 0.784), abs=0.001)


@pytest.mark.parametrize("lost_share", [0.0, 0.3, 0.7])
def test_melt_onset_matches_finite_differences(lost_share):
    # A half-space with unit properties and unit absorbed flux, whose face radiates and melts at 1.
    # As for alumina in a room, absolute zero lies at -0.144.
    time = melt_onset_time(inertia=1.0, rise=1.0, net_flux=1 - lost_share, lost_share=lost_share)
    step, cell = time / 400, 4 * np.sqrt(time) / 200
    fourier, temperatures, faces = step / cell**2, np.zeros(200), [0.0]
    bands = np.array([[-fourier], [1 + 2 * fourier], [-fourier]]).repeat(200, axis=1)
    bands[0, 1] *= 2
    while faces[-1] < 1:
        radiated = ((temperatures[0] + 0.144) ** 4 - 0.144**4) / (1.144**4 - 0.144**4)
        temperatures[0] += 2 * step / cell * (1 - lost_share * radiated)
        temperatures = solve_banded((1, 1), bands, temperatures)
        faces.append(temperatures[0])
    assert time == pytest.approx(step * np.interp(1, faces, range(len(faces))), rel=0.02)


def test_nothing_is_left_at_the_stagnation_temperature():
    coated = {**CAVITY, "infrared_emissivity": 0.1}
    hottest = design_of(STUDY, **coated).outputs["stagnation_temperature"]
    assert design_of(STUDY, **coated, working_temperature=f"{hottest} K").outputs["useful_power"] == pytest.approx(
        0, abs=1e-5
    )


@pytest.mark.parametrize("changes", [{}, CAVITY, {"light_guide__length": "1 m"}, {"working_temperature": "5000 K"}])
def test_balance_accounts_for_all_sunlight(changes):
    design = design_of(STUDY, **changes)
    flows = design.details.balances[0].flows
    sources = {flow.source for flow in flows}
    ends = sum(flow.value for flow in flows if flow.target not in sources)
    assert ends == pytest.approx(850 * design.outputs["mirror_area"], rel=1e-6)


@pytest.mark.parametrize(
    ("changes", "limit"),
    [
        ({"focal_length": "0.45 m"}, "rim_angle"),
        ({"shade_diameter": "0.8 m"}, "shade_ratio"),
        ({"defocus": "-33 mm", "min_intercept_factor": 0, "working_temperature": "300 degC"}, "defocus_ratio"),
        ({"aperture_diameter": "2.9 mm", "min_intercept_factor": 0}, "aperture_ratio"),
        ({"aperture_diameter": "130 mm", "working_temperature": "300 degC"}, "aperture_ratio"),
        ({**CAVITY, "cavity_depth": "91 mm"}, "cavity_shape"),
        ({**CAVITY, "cavity_diameter": "9 mm", "cavity_depth": "9 mm"}, "cavity_shape"),
        ({"working_temperature": "4000 K"}, "useful_power"),
        ({**CAVITY, "infrared_emissivity": 0.1}, "surface_temperature"),
        ({**CAVITY, "max_surface_temperature": "1400 degC"}, "surface_temperature"),
        ({"max_surface_temperature": "1510 degC"}, "peak_surface_temperature"),
        ({"min_intercept_factor": 0.9}, "intercept_factor"),
        ({"charge": "thoria", "aperture_diameter": "20 mm"}, "melting"),
        ({"light_guide__length": "400 mm"}, "guide_flux"),
    ],
)
def test_each_limit_breaks_alone(changes, limit):
    assert [state.name for state in design_of(STUDY, **changes).limits if not state.ok] == [limit]


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"irradiance": "1500 W/m^2"}, "irradiance"),
        ({**CAVITY, "wall_loss_coefficient": "0 W/(m^2*K)"}, "free of cost"),
        ({**CAVITY, "cavity_depth": "2 mm"}, "shallow"),
        ({"charge": "magnesia", "absorptance": 0.3}, "sideways"),
        ({"working_temperature": "0 degC"}, "below ambient"),
    ],
)
def test_warnings(changes, words):
    (warning,) = design_of(STUDY, **changes).warnings
    assert words in warning


def test_default_furnace_is_sound_and_a_shaded_one_dark():
    design = design_of(STUDY)
    assert design.feasible and not design.warnings
    assert design_of(STUDY, shade_diameter="2 m").outputs["aperture_power"] == 0


def test_melting_outputs_apply_only_where_they_mean_something():
    def melting(**changes):
        return {name for name in design_of(STUDY, **changes).outputs if name.startswith("melt")}

    assert melting() == melting(charge="none") == set()
    assert melting(charge="alumina") == {"melting_rate", "melt_front_speed", "melt_onset_time"}
    assert melting(charge="alumina", **CAVITY) == melting(charge="alumina", shutter_opening=0.05) == {"melting_rate"}
    assert "melting_rate" in design_of(STUDY, charge="alumina").estimates
    assert "melting_rate" not in design_of(STUDY, charge="zirconia").estimates


def test_charge_takes_the_mean_of_a_varying_specific_heat():
    own = (
        '[materials.own]\nlike = "alumina"\nspecific_heat = [["20 degC", "766 J/(kg*K)"], ["2327 K", "1766 J/(kg*K)"]]'
    )
    rates = [design_of(STUDY + own, charge=id).outputs["melting_rate"] for id in ("own", "alumina")]
    assert rates[0] == pytest.approx(rates[1])


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"receiver": "cavity"}, "cavity_diameter: it is missing"),
        ({"charge": "ifb-23"}, "has no melting_temperature"),
        ({"charge": "ice"}, "already molten"),
    ],
)
def test_bad_input(changes, words):
    with pytest.raises(InputError, match=words):
        design_of(STUDY + '[materials.ice]\nlike = "alumina"\nmelting_temperature = "0 degC"', **changes)


def test_oxides_have_no_service_limit_and_so_are_no_lining():
    oxides = [entry for entry in get_table("materials").built_in.values() if entry.values.get("family") == "oxide"]
    assert len(oxides) == 7
    assert not any("max_temperature" in entry.values for entry in oxides)


def test_a_stray_fraction_mixes_two_mirrors():
    mixed = design_of(STUDY, slope_error="1 mrad", stray_fraction=0.3, stray_slope_error="6 mrad").outputs
    sharp, rough = (design_of(STUDY, slope_error=error).outputs for error in ("1 mrad", "6 mrad"))
    for name in ("intercept_factor", "peak_flux", "spilled_power"):
        assert mixed[name] == pytest.approx(0.7 * sharp[name] + 0.3 * rough[name])
