"""The supply of a heater, and elements that fit their chamber and can be made."""

import numpy as np
import pytest

from dashboard.figures.drawing import drawing_svg
from objectives.contract import Catalog, Pick, Present, get_table
from objectives.contract.details import Amount
from objectives.errors import InputError
from objectives.models.heater.supply import round_up_to_r10
from objectives.units import HOUR, YEAR, celsius
from tests.objectives.models.heater.test_heater_building import broken, resistance_of_diagram
from tests.objectives.models.heater.test_heater_physics import each, rate
from tests.objectives.models.heater.test_heater_studies import COIL, RODS, ROOM
from tests.support.batches import design_of

MAINS = {"supply": Present(), "supply.voltage": 400.0}
SIC = {"form": "sic-rod", "element": "sic-25-600-450", "voltage": None, "connection": "star", "power": 20e3}
GRAPHITE = {"alloy": "graphite", "atmosphere": "argon", "voltage": 30.0, "power": 20e3, "wall_area": 3.0}
WIRE = 'wire_size = "awg-12"\n'
PLATES = ROOM + 'form = "ribbon-flat"\nalloy = "graphite"\natmosphere = "argon"\npower = "20 kW"\nvoltage = "40 V"\n'


def supplied(**changes):
    return rate(**MAINS | {path.replace("__", "."): value for path, value in changes.items()})


def words_of(design):
    sheets = design.details.sheets
    cells = [cell for sheet in sheets for row in sheet.rows for cell in row if isinstance(cell, str)]
    titles = [part.title for part in (*sheets, *design.details.drawings)]
    return " ".join([design.summary, *titles, *cells, *(sheet.note for sheet in sheets), *design.warnings])


def test_preferred_numbers_round_up_and_keep_themselves():
    values = np.array([0.9, 1, 1.01, 31.5, 31.6, 1.25 * 64, 8001, 1e5])
    np.testing.assert_allclose(round_up_to_r10(values), [1, 1, 1.25, 31.5, 40, 80, 1e4, 1e5])


@pytest.mark.parametrize("elements", [SIC, {"alloy": "molybdenum"}, {}], ids=["sic", "molybdenum", "wire"])
def test_any_supply_covers_what_its_elements_need(elements):
    random, size = np.random.default_rng(1), 500

    def pick(*words):
        return Pick(words, random.integers(len(words), size=size))

    designs = {
        "power": random.uniform(1e3, 2e5, size),
        "voltage": random.choice([48.0, 200, 230, 350, 400, 500], size),
        "connection": pick("single-phase", "star", "delta"),
        "elements_in_series": random.integers(1, 6, size).astype(float),
        "control": pick("thyristor", "on-off", "burst", "phase-angle"),
        "supply.transformer": pick("auto", "always"),
        "supply.resistance_reserve": random.uniform(1.1, 10, size),
    }
    result = supplied(**elements | designs)
    lines = np.where(designs["connection"].index == 0, 1, np.sqrt(3))
    has_transformer = result["supply.transformer_rating"] > 0
    assert 0 < has_transformer.sum() < size
    assert (result["highest_tap_voltage"] * 1.0101 >= result["supply.required_voltage"]).all()
    assert (result["supply.required_voltage"] >= result["line_voltage"]).all()
    assert (result["supply.secondary_current"] * (1 + 1e-9) >= result["line_current"]).all()
    assert (lines * 400 * result["supply.current"] * 1.0101 >= result["power"]).all()
    drawn = lines * 400 * result["supply.current"] - result["supply.loss"] * 2
    assert (result["supply.transformer_rating"] >= drawn)[has_transformer].all()
    assert (result["supply.controller_current"] > result["supply.current"]).all()
    assert (result["breaker_current"] >= result["supply.current"]).all()
    assert ((result["supply.power_factor"] > 0) & (result["supply.power_factor"] <= 1)).all()
    np.testing.assert_allclose(result["cost"], result["element_cost"] + result["supply.cost"])


def test_a_single_phase_bank_takes_a_line_and_neutral_or_two_lines():
    result = supplied(voltage=np.array([230.0, 200, 400, 310, 280, 120]))
    assert list(result["supply.transformer_rating"] > 0) == [False, False, False, False, True, True]
    np.testing.assert_allclose(result["highest_tap_voltage"], [400 / np.sqrt(3)] * 2 + [400, 400, 280, 120])
    # Only the full voltage can be switched in bursts, and only phase-angle firing lowers the power factor.
    np.testing.assert_allclose(result["supply.power_factor"][:4], [1, 200 * np.sqrt(3) / 400, 1, 310 / 400])
    assert supplied(voltage=230, supply__phases=1)["supply.transformer_rating"] > 0


@pytest.mark.parametrize(
    ("changes", "limit"),
    [
        ({"voltage": 400}, None),
        ({"voltage": 280, "supply__transformer": "none"}, "supply.required_voltage"),
        ({"voltage": 410, "supply__transformer": "none"}, "supply.required_voltage"),
        ({"voltage": 380, "supply__transformer": "none"}, None),
        ({"voltage": 380, "supply__transformer": "none", "control": "on-off"}, "supply.required_voltage"),
        ({"voltage": 380, "control": "on-off"}, None),
        ({"voltage": 380, "control": "burst"}, "control"),
        ({"voltage": 690}, "highest_tap_voltage"),
        ({"voltage": 690, "supply__max_element_voltage": 700}, None),
        ({"voltage": 120, "atmosphere": "vacuum"}, "highest_tap_voltage"),
        ({"voltage": 120, "atmosphere": "argon"}, None),
        (GRAPHITE | {"power": 9e3, "voltage": 120, "load_temperature": celsius(1900)}, "highest_tap_voltage"),
        ({"connection": "star", "supply__phases": 1}, "supply.phases"),
        ({"power": 16e3}, "supply.unbalance"),
        ({"power": 16e3, "supply__phases": 1}, None),
        (SIC | {"control": "on-off"}, "control"),
        (SIC | {"control": "burst"}, "control"),
        (SIC, None),
    ],
)
def test_the_limits_of_a_supply(changes, limit):
    own = {name for name in broken(supplied(**changes)) if name.startswith(("supply.", "control", "highest_tap"))}
    assert own == ({limit} if limit else set())


def test_a_controller_that_does_not_suit_gains_nothing():
    result = supplied(**SIC, control=each("phase-angle", "on-off", "burst"))
    for name in ("cost", "service_life", "supply.loss"):
        assert len(set(result[name])) == 1, name


def test_a_small_reserve_shortens_the_life_of_rods():
    result = supplied(**SIC, supply__resistance_reserve=np.array([2.0, 3, 5]))
    np.testing.assert_allclose(result["service_life"] / rate(**SIC)["service_life"], [0.5, 1, 1])


def test_a_contactor_shortens_the_life_only_with_a_supply():
    controls = each("thyristor", "on-off")
    without, with_supply = rate(control=controls), supplied(control=controls)
    assert without["service_life"][0] == without["service_life"][1] == pytest.approx(with_supply["service_life"][0])
    assert with_supply["service_life"][1] < 0.9 * with_supply["service_life"][0]


def test_prices_follow_their_factors_and_the_currency():
    rods = SIC | {"supply__transformer": "always"}
    usual = supplied(**rods)
    at_hand = supplied(**rods, supply__transformer_price_factor=0, supply__controller_price_factor=0.5)
    assert usual["supply.transformer_cost"] > 0
    assert at_hand["supply.cost"] == pytest.approx(usual["supply.controller_cost"] / 2)
    assert supplied(**rods, catalog=Catalog(exchange_rate=2.0))["supply.cost"] == pytest.approx(
        2 * usual["supply.cost"]
    )


def test_years_follow_the_hot_time_up_to_twenty():
    result = rate(yearly_hot_time=np.array([8000 * HOUR, HOUR, 0.0]))
    np.testing.assert_allclose(result["element_years"] / YEAR, [result["service_life"][0] / (8000 * HOUR), 20, 20])


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"supply": {"phases": 1}}, "inputs.supply.voltage"),
        ({"supply": {"voltage": "400 V", "phases": 2}}, "inputs.supply.phases"),
        ({"supply": {"voltage": "11 kV"}}, "inputs.supply.voltage"),
        ({"form": "spiral-tube", "runs_along": "width"}, "inputs.runs_along"),
        ({"form": "wire-zigzag", "alloy": "graphite", "bore_diameter": "5 mm"}, "inputs.bore_diameter"),
    ],
)
def test_bad_input_names_its_key(changes, key):
    with pytest.raises(InputError) as refusal:
        design_of(COIL, **changes)
    assert refusal.value.key == key


@pytest.mark.parametrize(
    ("changes", "limit", "holds"),
    [
        ({"wall_thickness": 0.3, "lead_length": 0.29}, "lead_length", False),
        ({"wall_thickness": 0.3, "lead_length": 0.3}, "lead_length", True),
        ({"form": "spiral-tube", "span": 0.4}, "mandrel_diameter", True),
        ({"form": "spiral-tube", "span": 0.41}, "mandrel_diameter", False),
        ({"form": "ribbon-flat", "alloy": "molybdenum", "span": 0.15, "zigzag_height": 0.16}, "zigzag_height", False),
        ({"form": "ribbon-flat", "alloy": "molybdenum", "span": 0.15}, "zigzag_height", True),
        (SIC | {"span": 0.5991}, "hot_span", True),
        (SIC | {"span": 0.598}, "hot_span", False),
        (SIC | {"span": 0.7, "wall_thickness": 0.325}, "cold_end_length", True),
        (SIC | {"span": 0.7, "wall_thickness": 0.33}, "cold_end_length", False),
        (SIC | {"form": "mosi2-u", "element": "dm-400-400", "span": 0.43}, "hot_span", False),
        (SIC | {"form": "mosi2-u", "element": "dm-400-400", "wall_thickness": 0.41}, "cold_end_length", False),
        (GRAPHITE | {"form": "wire-zigzag", "wire_diameter": 0.009}, "section", False),
        (GRAPHITE | {"form": "wire-zigzag", "wire_diameter": 0.02, "bore_diameter": 0.012}, "section", True),
        (GRAPHITE | {"form": "wire-zigzag", "wire_diameter": 0.02, "bore_diameter": 0.013}, "section", False),
        (GRAPHITE | {"form": "ribbon-flat", "ribbon_thickness": 0.005, "ribbon_width": 0.02}, "section", True),
        (GRAPHITE | {"form": "ribbon-flat", "ribbon_thickness": 0.008, "ribbon_width": 0.019}, "section", False),
    ],
)
def test_elements_must_fit_and_be_makeable(changes, limit, holds):
    result = rate(**changes)
    assert limit in result.checks
    assert (limit not in broken(result)) == holds


def test_a_zigzag_takes_the_height_that_it_has_room_for():
    result = rate(form="ribbon-flat", alloy="molybdenum", span=np.array([0.5, 0.157, 0.07]))
    np.testing.assert_allclose(result["zigzag_height"], [0.2, 0.15, 0.07])


def test_a_graphite_tube_conducts_in_its_wall_and_radiates_from_its_outside():
    result = rate(**GRAPHITE, form="wire-zigzag", wire_diameter=0.03, bore_diameter=np.array([0, 0.015]), span=0.5)
    assert result["element_length"][1] == pytest.approx(0.75 * result["element_length"][0])
    np.testing.assert_allclose(result["surface_load"] * np.pi * 0.03 * result["element_length"], 20e3)
    np.testing.assert_array_equal(result["piece_count"], np.ceil(result["element_length"] / 0.5))


def test_graphite_is_machined_and_never_bent():
    text = words_of(design_of(PLATES, ribbon_size="plate-6x60mm"))
    assert "Pieces to machine" in text
    assert "bend" not in text.lower()
    assert "zigzag" not in text.lower()


def test_graphite_that_is_too_thin_is_told_sizes_that_exist():
    for design, size in (
        (design_of(PLATES, ribbon_size="ribbon-2x20mm"), "plate-10x100mm"),
        (design_of(PLATES, form="wire-zigzag", wire_size="wire-6mm"), "rod-40mm"),
    ):
        assert size in " ".join(design.warnings)
        assert size in get_table("sizes").built_in


def test_modern_rods_have_the_sizes_of_their_ids():
    rods = {id: entry for id, entry in get_table("elements").built_in.items() if id.startswith("sic-")}
    assert len(rods) == 115
    for id, rod in rods.items():
        diameter, hot, cold = (round(1000 * rod.values[key]) for key in ("diameter", "hot_length", "lead_length"))
        assert id == f"sic-{diameter}-{hot}-{cold}"
        assert hot + 2 * cold <= 66 * diameter
        assert ("min_resistance" in rod.estimates) == (diameter > 32)


@pytest.mark.parametrize(
    ("text", "changes"),
    [
        (COIL, {"form": "spiral-tube", "span": "400 mm", "wire_size": "wire-4mm", "voltage": "100 V"}),
        (RODS, {}),
        (PLATES, {"ribbon_size": "plate-6x60mm"}),
    ],
)
def test_the_bill_adds_up_to_the_cost_and_marks_its_prices(text, changes):
    design = design_of(text, supply={"voltage": "400 V"}, **changes)
    (bill,) = (sheet for sheet in design.details.sheets if sheet.role == "bill")
    costs = {row[0]: row[-1] for row in bill.rows if isinstance(row[-1], Amount)}
    assert sum(cost.value for cost in costs.values()) == pytest.approx(design.outputs["cost"])
    assert {"Controller", "Transformer"} <= costs.keys()
    assert all(cost.estimate for cost in costs.values())
    assert "Circuit breaker" in [row[0] for row in bill.rows]


def test_a_cost_with_a_supply_is_an_estimate_although_the_wire_has_a_quoted_price():
    quoted = COIL + 'alloy = "quoted"\n[alloys.quoted]\nlike = "kanthal-a1"\nprice_per_kg = 50\n'
    assert not design_of(quoted).evaluation.is_estimate("cost")
    evaluation = design_of(quoted, supply={"voltage": "240 V"}).evaluation
    assert evaluation.is_estimate("cost")
    assert not evaluation.is_estimate("element_cost")


@pytest.mark.parametrize(
    ("text", "changes", "words", "is_said"),
    [
        (RODS, {}, "which the cost leaves out", True),
        (COIL, {"voltage": "48 V"}, "which the cost leaves out", True),
        (COIL, {}, "which the cost leaves out", False),
        (RODS, {"supply": {"voltage": "400 V"}}, "which the cost leaves out", False),
        (RODS, {"supply": {"voltage": "400 V"}}, "is ignored", False),
        (RODS, {"supply": {"voltage": "400 V"}, "voltage": "400 V"}, "voltage is ignored", True),
        (RODS, {"control": "on-off"}, "control is ignored", True),
        (COIL + '[limits]\nservice_life = { min = "18 months" }', {}, "element_years", True),
        (COIL + '[limits]\nservice_life = { min = "17500 h" }', {}, "element_years", False),
        (COIL, {"bore_diameter": "1 mm", "form": "wire-zigzag"}, "bore_diameter is ignored", True),
        (RODS, {"span": "540 mm"}, "hot zone", True),
        (RODS, {"span": "530 mm"}, "hot zone", False),
    ],
)
def test_warnings(text, changes, words, is_said):
    assert (words in " ".join(design_of(text, **changes).warnings)) == is_said


@pytest.mark.parametrize("connection", ["single-phase", "star", "delta"])
def test_the_wiring_of_five_branches_is_right(connection):
    design = design_of(COIL, connection=connection, branches=5, supply={"voltage": "690 V"})
    diagram, out = design.details.drawings[-1], design.outputs
    # The network's lines have a small resistance of their own.
    expected = out["terminal_resistance"] / out["cold_resistance"]
    assert resistance_of_diagram(diagram) == pytest.approx(expected, rel=1e-4)
    keys = " ".join(shape.key for shape in diagram.shapes)
    for part in ("breaker", "thyristor", "transformer"):
        assert part in keys


@pytest.mark.parametrize("changes", [{}, {"supply": {"voltage": "690 V"}}])
@pytest.mark.parametrize("connection", ["single-phase", "star"])
@pytest.mark.parametrize("branches", [1, 5, 9])
def test_no_label_of_the_wiring_meets_another_on_paper(branches, connection, changes):
    diagram = design_of(COIL, connection=connection, branches=branches, **changes).details.drawings[-1]
    # A label that has to give way to another gets a path to its place.
    assert "<path" not in drawing_svg(diagram, width=380, height=190)


def test_the_drawing_gives_the_voltage_between_the_lines_that_it_shows():
    design = design_of(ROOM + WIRE + 'power = "3 kW"\nvoltage = "230 V"\nsupply = { voltage = "400 V" }\n')
    labels = [label.text for drawing in design.details.drawings for label in drawing.labels]
    assert "N" in labels
    assert any(text.startswith("Mains: 231 V to neutral, 13 A") for text in labels)


@pytest.mark.parametrize(("wiring", "volts"), [('"star"', 231), ('"delta"\nelements_in_series = 2', 200)])
def test_the_sheet_gives_the_voltage_of_one_element(wiring, volts):
    design = design_of(ROOM + WIRE + f'power = "9 kW"\nvoltage = "400 V"\nconnection = {wiring}\n')
    assert f"each element gets {volts} V" in words_of(design)


@pytest.mark.parametrize("line", ['alloy = "sic"', 'element = "sic-25-600-450"'])
def test_ceramic_elements_without_their_form_are_told_of_it(line):
    with pytest.raises(InputError, match='set form = "sic-rod"'):
        design_of(ROOM + f'power = "9 kW"\nvoltage = "400 V"\n{line}\n')


@pytest.mark.parametrize(("line", "warns"), [("", True), ('connection = "single-phase"', False)])
def test_a_large_heater_on_400_volts_is_not_silently_single_phase(line, warns):
    design = design_of(ROOM + WIRE + f'power = "30 kW"\nvoltage = "400 V"\n{line}\n')
    assert ("connection is not given" in words_of(design)) == warns
