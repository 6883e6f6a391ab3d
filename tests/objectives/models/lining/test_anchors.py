"""Anchors against finite elements and closed forms, and the limits that keep a search honest."""

import math

import numpy as np
import pytest

from objectives.contract import Inputs, Present
from objectives.errors import InputError
from objectives.models.lining.model import MODEL
from objectives.models.lining.purchases import priced_parts
from tests.support.changed_cases import broken, case_design
from tests.support.linings import lining, shields, solid

CASTABLE = [solid("insulating-castable-1430", 150), solid("calcium-silicate-board", 75)]
ANCHORS = {"material": "anchor-310", "diameter": "8 mm", "spacing": "250 mm"}
HOT_FACES = ("dense-castable-1650", "insulating-castable-1430", "ceramic-fibre-module-160", "ceramic-fibre-blanket-128")
BACK_UPS = ("calcium-silicate-board", "microporous-panel", "mineral-wool-board", "insulating-castable-1100")
OUTSIDES = ({}, {"outer_coefficient": 10.0}, {"outer_temperature": 320.0}, {"inner_coefficient": 60.0})


def anchored(layers=CASTABLE, geometry="plane", **changes):
    return lining(layers, geometry, anchors=ANCHORS, **changes)


def random_wall(random):
    thicknesses = [random.uniform(0.05, 0.3), *random.uniform(0.012, 0.12, random.integers(3))]
    values = {"layers": Present(len(thicknesses)), "hot_face_temperature": random.uniform(800, 1550)}
    for number, thickness in enumerate(thicknesses, 1):
        material = str(random.choice(BACK_UPS if number > 1 else HOT_FACES))
        values |= {f"layers.{number}.material": material, f"layers.{number}.thickness": float(thickness)}
    return values | {
        **OUTSIDES[random.integers(len(OUTSIDES))],
        "anchors": Present(),
        "anchors.material": "anchor-310",
        "anchors.diameter": random.uniform(0.003, 0.014),
        "anchors.spacing": random.uniform(0.1, 0.45),
        "anchors.length": random.uniform(0.2, 1) * float(sum(thicknesses)),
        "casing_thickness": float(random.choice([0.001, 0.003, 0.006, 0.012])),
    }


@pytest.mark.parametrize("seed", range(20))
def test_a_random_wall_agrees_with_finite_elements(seed):
    values = random_wall(np.random.default_rng([2, seed]))
    quick, fine = (MODEL.evaluate(Inputs(1, values, is_fine=is_fine)) for is_fine in (False, True))
    assert quick["heat_loss"] == pytest.approx(fine["heat_loss"], rel=0.03)
    assert quick["shell_temperature"] == pytest.approx(fine["shell_temperature"], abs=6)
    assert quick["mean_shell_temperature"] == pytest.approx(fine["mean_shell_temperature"], abs=2)
    assert quick["anchor_temperature"] == pytest.approx(fine["anchor_temperature"], abs=15)


@pytest.mark.parametrize(
    ("layers", "geometry"),
    [(CASTABLE, "cylinder"), (CASTABLE, "capped-cylinder"), ([solid("plain", 80), shields(2), CASTABLE[1]], "plane")],
)
def test_round_walls_and_gaps_agree_with_finite_elements(layers, geometry):
    quick = anchored(layers, geometry)
    fine = quick.solved_finely()
    assert quick.outputs["anchor_loss"] == pytest.approx(fine.outputs["anchor_loss"], rel=0.15)
    assert quick.outputs["shell_temperature"] == pytest.approx(fine.outputs["shell_temperature"], abs=6)


def test_the_tip_in_a_narrow_cylinder_follows_the_curved_profile():
    quick = anchored([solid("ceramic-fibre-blanket-128", 230)], "cylinder", diameter="400 mm", anchors__length="150 mm")
    tip = quick.solved_finely().outputs["anchor_temperature"]
    assert quick.outputs["anchor_temperature"] == pytest.approx(tip, abs=15)


@pytest.mark.parametrize("path", ["anchors.fixing_price", "discount_rate"])
def test_an_alloy_without_a_price_leaves_the_costs_inputs_unused(path):
    rod = {"conductivity": "20 W/(m*K)", "density": "8000 kg/m^3", "max_temperature": "1200 degC"}
    design = anchored(materials__rod=rod, anchors__material="rod", **{path.replace(".", "__"): 0.1})
    assert any(f"{path} is ignored, because the anchors' alloy has no price" in text for text in design.warnings)


def test_a_rod_through_a_perfect_insulator_is_a_bridge():
    changes = {
        "materials__plain__conductivity": "0.00001 W/(m*K)",
        "materials__rod": {"conductivity": "2 W/(m*K)", "density": "8000 kg/m^3", "max_temperature": "1200 degC"},
        "anchors": ANCHORS | {"material": "rod", "length": "200 mm"},
        "outer_temperature": "50 degC",
    }
    design, exact = lining([solid("plain", 200)], **changes), 16 * 2 * math.pi * 0.004**2 * 950 / 0.2
    assert design.outputs["anchor_loss"] == pytest.approx(exact, rel=2e-3)
    assert design.solved_finely().outputs["anchor_loss"] == pytest.approx(exact, rel=2e-3)


def test_anchors_add_their_loss_mass_and_price_to_the_bare_wall():
    bare, outputs = lining(CASTABLE, area="2 m^2").outputs, anchored(area="2 m^2").outputs
    mass = 32 * math.pi * 0.004**2 * 0.75 * 0.225 * 7900
    assert outputs["anchor_count"] == 32
    assert outputs["mass"] - bare["mass"] == pytest.approx(mass)
    assert outputs["capital_cost"] - bare["capital_cost"] == pytest.approx(11 * mass + 2 * 32)
    assert outputs["heat_loss"] == pytest.approx(bare["heat_loss"] + outputs["anchor_loss"])
    assert outputs["convection_loss"] + outputs["radiation_loss"] == pytest.approx(outputs["heat_loss"])
    assert bare["shell_temperature"] < outputs["mean_shell_temperature"] < outputs["shell_temperature"] - 15


def test_a_thicker_casing_spreads_the_hot_spot():
    thin, thick = (anchored(casing_thickness=f"{size} mm").outputs["shell_temperature"] for size in (1, 10))
    assert thin > thick + 20


def test_the_bill_names_the_casing_that_the_hot_spot_rests_on():
    sheets = {sheet.title: sheet for sheet in anchored(casing_thickness="6 mm").details.sheets}
    assert "carbon steel that is 6 mm thick" in sheets["Anchors"].note


def test_close_anchors_do_not_count_as_cooling_for_the_back_up():
    name = "layers.2.temperature_margin"
    assert anchored(anchors__spacing="100 mm").outputs[name] == lining(CASTABLE).outputs[name]


def test_the_roof_takes_the_walls_anchors_key_by_key_and_the_floor_has_none():
    walls = 2 * math.ceil(1.25 * 0.95 * 16) + 2 * math.ceil(1.05 * 0.95 * 16)
    assert anchored(geometry="box").outputs["anchor_count"] == walls + 21
    closer = anchored(geometry="box", roof_anchors={"spacing": "125 mm"})
    assert closer.outputs["anchor_count"] == walls + 84
    assert "roof anchors: anchor-310 rods of 8 mm" in closer.summary
    assert lining(CASTABLE, "box", roof_anchors=ANCHORS).outputs["anchor_count"] == 21


@pytest.mark.parametrize(
    ("changes", "limit"),
    [
        ({"anchors__material": "304"}, "anchor_temperature"),
        ({"geometry": "box", "roof_anchors": {"material": "anchor-304", "length": "160 mm"}}, "anchor_temperature"),
        ({"anchors__spacing": "450 mm"}, "anchor_spacing"),
        ({"anchors__spacing": "350 mm", "orientation": "roof"}, "anchor_spacing"),
        ({"anchors__length": "140 mm"}, "anchor_length"),
        ({"anchors__length": "210 mm", "anchors__material": "Inconel 601"}, "anchor_length"),
        ({"anchors__diameter": "5 mm"}, "anchor_diameter"),
    ],
    ids=str,
)
def test_each_limit_is_broken_alone(changes, limit):
    assert broken(anchored()) == set()
    assert broken(anchored(**changes)) == {limit}


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"anchors": ANCHORS | {"length": "230 mm"}}, "anchors.length: the anchors are longer than the wall"),
        ({"anchors": ANCHORS | {"spacing": "25 mm"}}, "anchors.spacing: it is less than 4 times"),
        ({"roof_anchors": {"spacing": "200 mm"}}, "roof_anchors.material: it is missing"),
        ({"anchors": ANCHORS | {"length": "180 mm"}, "roof_layers": CASTABLE[:1]}, "as roof_anchors.length"),
    ],
    ids=str,
)
def test_anchors_that_cannot_be_are_refused(changes, message):
    with pytest.raises(InputError, match=message):
        lining(CASTABLE, "box", **changes)


def equal_bridge(outputs, cold, prefix=""):
    """The bridge of 310 steel that loses as much as the anchors, from the hot face to `cold`."""
    one = {"material": "anchor-310", "area": "1 cm^2", "length": "0.2 m"}
    hot = f"{outputs[f'{prefix}layers.1.hot_face_temperature']} K"
    loss = lining(CASTABLE, bridges=[one], hot_face_temperature=hot, ambient_temperature=cold).outputs["bridge_loss"]
    return one | {"area": f"{outputs[f'{prefix}anchor_loss'] / loss} cm^2"}


def test_in_a_cycle_anchors_count_as_a_bridge_does():
    cycle = {"ramp_time": "5 h", "hold_time": "3 h"}
    outputs = anchored(cycle=cycle).outputs
    bridged = lining(CASTABLE, cycle=cycle, bridges=[equal_bridge(outputs, "20 degC")]).outputs
    assert outputs["cycle_energy"] == pytest.approx(bridged["cycle_energy"], rel=1e-6)
    assert outputs["peak_power"] == pytest.approx(bridged["peak_power"], rel=1e-6)


def test_in_a_schedule_anchors_count_as_a_bridge_does():
    case = "firing/calculated-sizing"
    design = case_design(case, lining__anchors=ANCHORS)
    room = f"{design.evaluation.complete_inputs['ambient_temperature'][0]} K"
    bridged = case_design(case, lining__bridges=[equal_bridge(design.outputs, room, "lining.")]).outputs
    assert design.outputs["wall_heat"] == pytest.approx(bridged["wall_heat"], rel=2e-3)
    assert design.outputs["wall_heat"] > 1.02 * case_design(case).outputs["wall_heat"]


def test_a_payback_buys_the_anchors_unless_they_are_there():
    new, old = ((each.evaluation.complete_inputs, each.evaluation.result) for each in (anchored(), lining(CASTABLE)))
    assert sum(part.cost for part in priced_parts(new, old) if not part.kept) == pytest.approx(new[1]["anchor_cost"][0])
    assert all(part.kept for part in priced_parts(new, new))
