"""The profiled cover against closed forms and an outside solver, its limits, and the search against the exact front."""

import numpy as np
import pytest
from scipy.integrate import solve_bvp
from scipy.optimize import newton

from objectives.errors import InputError
from objectives.models.profiled_insulation import solve
from objectives.models.profiled_insulation.model import MODEL
from objectives.physics.constants import STEFAN_BOLTZMANN
from objectives.units import celsius
from studies.designs.design import Design
from studies.search.screening import Screening
from studies.search.state import State
from studies.study_file import changed, read_study
from tests.support.changed_cases import broken, case_batch, case_design

EVEN, PARABOLA, ONE_SIDED, SHAFT = (
    f"profiled-insulation/{name}"
    for name in ("uniform-cover", "isothermal-parabola", "one-sided-plate", "roller-shaft")
)
AMBIENT = celsius(20)
PLAIN = """
model = "profiled-insulation"
[inputs]
core_material = "stainless-steel"
insulation_material = "ceramic-fibre-blanket-128"
"""


def flux(face):
    return 8 * (face - AMBIENT) + 0.8 * STEFAN_BOLTZMANN * (face**4 - AMBIENT**4)


def thicknesses(root, middle, tip):
    return {"root_thickness": root, "middle_thickness": middle, "tip_thickness": tip}


def test_an_even_cover_makes_the_textbook_fin_at_any_length():
    thickness, length = (grid.ravel() for grid in np.meshgrid([0, 0.002, 0.05], [0.02, 0.5, 5]))
    result = MODEL.evaluate(case_batch(EVEN, length=length, **thicknesses(*[thickness] * 3)))
    decay = np.sqrt(1 / (thickness / 0.1 + 1 / 10) / (45 * 0.005))
    np.testing.assert_allclose(result["heat_flow"], 45 * 0.01 * decay * 580 * np.tanh(decay * length), rtol=0.003)
    np.testing.assert_allclose(result["tip_temperature"], AMBIENT + 580 / np.cosh(decay * length), atol=0.1)


def test_the_profile_of_equation_27_holds_a_one_sided_plate_at_one_temperature():
    face, back, decay = celsius(70), celsius(80), np.sqrt(6 / (30 * 0.015))
    shape = np.cosh(decay * 0.15 * np.array([1, 0.5, 0])) / np.cosh(decay * 0.15)
    profile = 0.12 * (((celsius(700) - back) / flux(face) + 1 / 6) * shape - 1 / 6 - (face - back) / flux(face))
    result = MODEL.evaluate(case_batch(ONE_SIDED, length=0.15, **thicknesses(*profile)))
    assert result["max_surface_temperature"] == pytest.approx(face, abs=0.05)
    assert result["surface_temperature_spread"] < 0.05


def test_a_bare_radiating_rod_agrees_with_scipy():
    def slopes(x, state):
        temperature, flow = state
        return [
            -flow / ((14.5 + 0.014 * (temperature - celsius(0))) * np.pi * 0.03**2),
            -np.pi * 0.06 * flux(temperature),
        ]

    x = np.linspace(0, 0.4, 40)
    exact = solve_bvp(slopes, lambda root, tip: [root[0] - celsius(900), tip[1]], x, np.full((2, 40), 600.0))
    result = MODEL.evaluate(case_batch(SHAFT, **thicknesses(0, 0, 0)))
    assert exact.success
    assert result["heat_flow"] == pytest.approx(exact.y[1, 0], rel=0.002)
    assert result["tip_temperature"] == pytest.approx(exact.y[0, -1], abs=0.2)
    assert result.unused["insulation_material"].all()


def test_a_sleeve_on_a_wire_loses_most_at_the_critical_radius():
    """That is k/h, for a wire so short that it is equally hot all along."""
    thickness = np.linspace(0, 0.02, 21)
    result = MODEL.evaluate(
        case_batch(
            SHAFT,
            length=1e-3,
            diameter=2e-3,
            emissivity=0,
            convection_coefficient=4.32,
            root_temperature=AMBIENT + 1,
            **thicknesses(*[thickness] * 3),
        )
    )
    assert 1e-3 + thickness[result["heat_flow"].argmax()] == pytest.approx((0.04 + 0.00016 * 20) / 4.32)


def test_the_parabola_is_cut_off_at_zero_and_may_crest_between_its_points():
    result = MODEL.evaluate(case_batch(EVEN, **thicknesses([0.06, 0], [0, 0.08], [0, 0.08])))
    np.testing.assert_allclose(result["insulation_volume"][0], 0.06 * 5 / 24, rtol=0.001)
    np.testing.assert_allclose(result["max_thickness"], [0.06, 0.09])
    np.testing.assert_allclose(result.checks["profile_slope"].value, [0.36, 0.48])


def test_one_thickness_gives_an_even_cover_and_two_a_taper():
    even, tapered = (Design(read_study(PLAIN + more)).outputs for more in ("", 'tip_thickness = "10 mm"'))
    assert (even["insulation_volume"], tapered["insulation_volume"]) == pytest.approx((0.05, 0.03))


def test_the_balance_closes_in_sunlight():
    flows = case_design(ONE_SIDED, absorbed_flux="800 W/m^2").details.balances[0].flows
    assert len(flows) == 5
    assert sum(flow.value if flow.target == "Plate" else -flow.value for flow in flows) == pytest.approx(0, abs=1e-6)


def test_the_interpreted_kernel_equals_the_compiled(monkeypatch):
    compiled = MODEL.evaluate(inputs := case_batch(SHAFT))
    monkeypatch.setattr(solve, "_solve", solve._solve.interpreted)
    assert MODEL.evaluate(inputs)["heat_flow"] == pytest.approx(compiled["heat_flow"], rel=1e-12)


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("insulation_temperature", {"materials__cover__max_temperature": "590 degC"}),
        ("core_temperature", {"root_temperature": "1150 degC"}),
        ("lengthwise_ratio", {"materials__cover__conductivity": "0.5 W/(m*K)"}),
        ("profile_slope", {"middle_thickness": "115 mm"}),
        ("thickness_ratio", {"length": "90 mm"}),
        ("core_biot", {"core_thickness": "1 m", **thicknesses(*["0 mm"] * 3)}),
    ],
)
def test_each_limit_can_be_broken_alone(name, changes):
    assert broken(case_design(EVEN, **changes)) == {name}


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"root_temperature": "20 degC"}, "root_temperature"),
        ({"absorbed_flux": "6 kW/m^2"}, "root_temperature"),
        ({"back_coefficient": "5 W/(m^2*K)"}, "back_coefficient"),
        ({"back_temperature": "50 degC"}, "back_temperature"),
        (
            {"materials__cover__conductivity": {"at_0_degC": "0.1 W/(m*K)", "slope": "-0.0002 W/(m*K^2)"}},
            "insulation_material",
        ),
    ],
)
def test_bad_input_names_its_key(changes, key):
    with pytest.raises(InputError) as caught:
        case_design(EVEN, **changes)
    assert caught.value.key == f"inputs.{key}"


def test_the_search_recovers_the_exact_front_of_the_plate():
    """The least loss for a volume is that of an outer face at one temperature (Gorobets and Novikov, equation 28)."""
    changes = thicknesses(*[{"min": "0 mm", "max": "150 mm"}] * 3)
    study = changed(
        case_design(PARABOLA).study,
        changes | {"goals.minimize": ["heat_flow", "insulation_volume"], "search.evaluations": 20_000},
    )
    screening = Screening(study, state := State.new(study))
    while not screening.stop_reason():
        screening.step()
    flows, volumes = state.archive.goals[state.archive.goals[:, 1].argsort()].T

    def exact_flow(volume):
        """The plate has a square metre of outer face, so its flow equals its flux."""

        def excess(face):
            return 0.1 * ((celsius(600) - face) / flux(face) - 0.5**2 / (3 * 45 * 0.005)) - volume

        return flux(newton(excess, np.full(len(volume), celsius(40))))

    # The exact front runs from a tip of no thickness to a root at the top of its range.
    least, most = 0.1 * 0.5**2 / (6 * 45 * 0.005), 0.15 - 0.1 * 0.5**2 / (3 * 45 * 0.005)
    inside = (volumes > least) & (volumes < most)
    assert np.all(flows[inside] >= 0.999 * exact_flow(volumes[inside]))
    budgets = np.linspace(least, most, 200)
    best_within_budget = flows[np.searchsorted(volumes, budgets) - 1]
    np.testing.assert_allclose(best_within_budget, exact_flow(budgets), rtol=0.01)


def test_a_cover_of_full_length_is_the_default():
    default, stated = case_design(SHAFT, length="0.8 m"), case_design(SHAFT, length="0.8 m", covered_length="0.8 m")
    assert stated.outputs == pytest.approx(default.outputs, rel=1e-6)


def test_a_shorter_cover_loses_more_and_shows_hotter_metal():
    even = {"root_thickness": "30 mm", "middle_thickness": "30 mm", "tip_thickness": "30 mm"}
    long, short = (case_design(SHAFT, covered_length=length, **even).outputs for length in ("400 mm", "200 mm"))
    assert short["insulation_volume"] == pytest.approx(long["insulation_volume"] / 2)
    assert short["heat_flow"] > long["heat_flow"]
    assert short["max_surface_temperature"] > long["max_surface_temperature"] + 50
