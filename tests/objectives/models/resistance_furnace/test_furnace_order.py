"""A whole furnace's sheet lists each part, or names it as left out."""

import numpy as np
import pytest

from studies.designs.design import Design
from studies.problem.evaluation import evaluate_rows
from studies.study_file import load_study
from tests.support.changed_cases import case_design


def design_of(example, **changes):
    study = load_study(example, changes)
    return Design(study, study.space.sample(1, np.random.default_rng(0))[0])


def rows_of(design, title):
    return {row[0]: row[1:] for each in design.details.sheets if each.title.endswith(title) for row in each.rows}


def test_a_kiln_costs_its_whole_bricks_and_has_its_grooves_and_its_cut_list():
    kiln = design_of("studio-kiln")
    out, ordered = kiln.outputs, rows_of(kiln, "Pieces to order")["Total"][-1].value
    assert out["purchase_cost"] == pytest.approx(ordered + out["heater.cost"] + out["heater.lead_cost"])
    searched = evaluate_rows(kiln.study, kiln.row[None], wanted=frozenset({"purchase_cost"}))
    assert searched["purchase_cost"][0] == pytest.approx(out["purchase_cost"])
    assert rows_of(kiln, "Winding sheet")["Groove depth"][0].value > out["heater.coil_outer_diameter"]
    assert "shelves or other fixtures (27.2 kg)" in rows_of(kiln, "in no cost")["Others"][0]
    assert "Lining: Wall 1: courses 1, 2, … 6" in [
        each.title for each in kiln.details.drawings if each.role == "appendix"
    ]


@pytest.mark.parametrize(("ends", "plugs"), [("plugged", 2), ("open", 0)])
def test_a_work_tube_is_listed_and_drawn_through_both_ends(ends, plugs):
    furnace = design_of("tube-furnace", tube_ends=ends)
    rows, length = rows_of(furnace, "in no cost"), furnace.outputs["lining.outer_length"]
    assert f"{1000 * length:.0f} mm long" in rows["Work tube"][0]
    assert ("End plugs" in rows) == bool(plugs)
    shapes = furnace.details.overview.shapes
    (tube,) = (shape for shape in shapes if shape.key == "work tube")
    assert np.ptp(tube.points, axis=0) == pytest.approx([length, 0.05])
    assert [shape.key for shape in shapes].count("end plug") == plugs


def test_a_vacuum_furnace_names_its_hooks_leads_and_vessel():
    furnace = design_of("vacuum-furnace")
    rows = rows_of(furnace, "Elements: Bill of materials")
    assert rows["Hooks"][-1] == rows["Leads"][-1] == "not priced"
    assert "vacuum vessel" in rows_of(furnace, "in no cost")["Others"][0]


def test_the_zones_of_a_tunnel_share_its_order_and_have_no_cut_list():
    tunnel = case_design("resistance-furnace/pusher-tunnel")
    orders = [each for each in tunnel.details.sheets if each.title.endswith("Pieces to order")]
    assert sum(each.rows[-1][-1].value for each in orders) == pytest.approx(tunnel.outputs["lining.purchase_cost"])
    assert "appendix" not in {each.role for each in (*tunnel.details.sheets, *tunnel.details.drawings)}
