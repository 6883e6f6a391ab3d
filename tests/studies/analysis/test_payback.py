"""What a change to the present furnace costs, and when it is advised."""

from pathlib import Path

import pytest

import explorer
from studies.analysis.comparison import Candidate, Comparison
from studies.analysis.run_comparison import compare
from studies.designs import what_if
from studies.designs.answers import typical_design
from studies.designs.design import Design
from studies.designs.payback import payback
from studies.study_file import load_study, read_study
from studies.wording import reading

BOX = 'geometry = "box"\nlength = "1 m"\nwidth = "0.8 m"\nheight = "0.6 m"'
BRICK, BLANKET = "ifb-23", "ceramic-fibre-blanket-128"


def lining(*layers, shape="", **other_faces):
    def listed(layers):
        return ", ".join(f'{{ material = "{id}", thickness = "{size} mm" }}' for id, size in layers)

    stacks = "\n".join(f"{name} = [{listed(each)}]" for name, each in {"layers": layers, **other_faces}.items())
    return Design(read_study(f'model = "lining"\n[inputs]\nhot_face_temperature = "900 degC"\n{shape}\n{stacks}'))


def cost(design):
    return design.outputs["capital_cost"]


def variant(design, changes):
    return what_if.fixed_design(design.study, design.written_inputs("si") | changes)


@pytest.mark.parametrize("shape", ["", BOX])
@pytest.mark.parametrize(
    ("present", "new"),
    [
        ([(BRICK, 114)], [(BRICK, 114), (BLANKET, 50)]),
        ([(BRICK, 114), (BLANKET, 25)], [(BRICK, 114), (BLANKET, 75)]),
        ([(BRICK, 114), (BLANKET, 25), (BLANKET, 25)], [(BRICK, 114), (BLANKET, 75)]),
    ],
)
def test_what_is_added_to_a_wall_costs_the_difference(shape, present, new):
    present, new = lining(*present, shape=shape), lining(*new, shape=shape)
    assert payback(new, present, True).outlay == pytest.approx(cost(new) - cost(present))


@pytest.mark.parametrize(
    "new",
    [[("ifb-26", 114)], [(BRICK, 120)], [(BRICK, 100)], [("ifb-26", 64), (BRICK, 114)]],
    ids=["another brick", "too little thicker to add a course", "thinner", "moved outward"],
)
def test_a_layer_that_cannot_stay_as_it_is_is_bought(new):
    new = lining(*new)
    assert payback(new, lining((BRICK, 114)), True).outlay == pytest.approx(cost(new))


def test_a_new_door_leaves_the_other_faces_and_a_new_hot_face_the_layer_behind_it():
    present = lining((BRICK, 114), (BLANKET, 50), shape=BOX)
    new = lining((BRICK, 114), (BLANKET, 50), shape=BOX, door_layers=[("ifb-26", 114), (BLANKET, 50)])
    assert [part.name for part in payback(new, present, True).parts if not part.kept] == ["114 mm ifb-26 (door)"]


def test_a_thinner_hot_face_in_the_same_casing_keeps_the_layer_behind_it():
    larger = 'geometry = "box"\nlength = "1.1 m"\nwidth = "0.9 m"\nheight = "0.7 m"'
    present, new = lining((BRICK, 114), (BLANKET, 50), shape=BOX), lining((BRICK, 64), (BLANKET, 50), shape=larger)
    assert [part.kept for part in payback(new, present, True).parts] == [False, True]


def test_a_furnace_that_is_needed_beside_the_present_ones_is_bought_whole():
    design = typical_design(load_study("pottery-kiln"))
    output = {"yearly_output": f"{1.9 * variant(design, {'heating_time': '6 h'}).outputs['yearly_capacity']} kg"}
    quick, slow = (variant(design, output | {"heating_time": time}) for time in ("6 h", "12 h"))
    assert (quick.outputs["furnace_count"], slow.outputs["furnace_count"]) == (2, 3)
    elements, more = (part for part in payback(slow, quick, True).parts if not part.kept)
    assert elements.name == "elements with their leads, in 2 furnaces"
    assert more.cost == pytest.approx(cost(slow))


@pytest.mark.parametrize("name", ["kiln-firing", "pottery-kiln", "tunnel-kiln", "vacuum-furnace", "kiln-wall"])
def test_the_parts_add_up_to_the_capital_cost_and_an_unchanged_furnace_costs_nothing(name):
    design = typical_design(load_study(name))
    found = payback(design, design, True)
    total = design.outputs.get("total_capital_cost", cost(design))
    assert sum(part.cost for part in found.parts) == pytest.approx(total)
    assert found.outlay == 0


def test_a_blanket_on_a_kiln_repays_in_months_and_the_sheet_lists_what_is_bought_and_kept():
    from dashboard.report import comparison_html

    design = typical_design(load_study("kiln-firing"))
    bare = {f"lining.{face}layers.2.thickness": "0 in" for face in ("", "roof_", "floor_")}
    covered = bare | {"lining.layers.2.thickness": "0.5 in", "lining.layers.2.material": BLANKET}
    present, new = variant(design, bare), variant(design, covered)
    found = Comparison([Candidate("Bare", present, present=True), Candidate("Covered", new)])
    assert found.paybacks[1].outlay == pytest.approx(cost(new) - cost(present))
    assert found.paybacks[1].years < 1
    with reading(new.study):
        assert found.recommendation.startswith("Choose “Covered”")
        bought, kept = comparison_html(found).split("<td>Bought</td>")[1].split("<td>Kept</td>")
    assert "blanket" in bought
    assert "brick" not in bought
    assert "brick" in kept.partition("</tr>")[0]


def test_elements_that_are_cut_for_another_power_are_bought():
    design = typical_design(load_study("pottery-kiln"))
    quick, slow = (variant(design, {"heating_time": time}) for time in ("6 h", "12 h"))
    assert [part.name for part in payback(quick, slow, True).parts if not part.kept] == ["elements with their leads"]


def test_the_recommendation_is_the_design_with_the_least_discounted_cost():
    design = typical_design(load_study("economic-thickness"))
    ducts = [
        variant(design, {"layers.1.material": "duct-wool", "layers.1.thickness": f"{size} mm"}) for size in (170, 150)
    ]
    found = Comparison([Candidate(str(place), duct) for place, duct in enumerate(ducts)])
    assert found.gains[1] == pytest.approx(ducts[0].outputs["lifetime_cost"] - ducts[1].outputs["lifetime_cost"])
    assert found.recommended == 1
    assert "10 years at 8 % interest" in found.recommendation


def test_the_present_furnace_is_held_to_the_limits_of_the_study(furnace):
    """Its own file states no limit, and with free energy no new wall repays."""
    run = explorer.run("economic-thickness", out="duct", changes={"price_per_kwh": 0})
    thin = variant(run._run.design(), {"layers.1.thickness": "20 mm"}).as_study_text()
    Path("old.toml").write_text(thin.partition("[limits]")[0].replace("discount_rate = 0.08", ""), encoding="utf-8")
    assert Design(load_study("old.toml")).feasible
    found = compare(run._run, present=load_study("old.toml"))
    excess = found.designs[0].outputs["shell_temperature"] - 333.15
    assert found.recommended == 1
    assert not found.with_duty_of(1).designs[0].feasible
    said = " ".join(furnace("compare", "duct", "--present", "old.toml", "--to", "a.html").out.split())
    assert said.startswith("Choose “Design 1”")
    assert f"“Present furnace” breaks the limit on shell temperature by {excess:.3g}" in said
