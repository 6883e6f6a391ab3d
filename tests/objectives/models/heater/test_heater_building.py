"""Coils from their ohms and grooves, the makers' limits, breakers, and ceramic elements as they are sold."""

import math
import re
from itertools import pairwise

import numpy as np
import pytest

from objectives.contract import Inputs
from objectives.errors import InputError
from objectives.models.heater import without_wire
from objectives.models.heater.breaker import breaker_size
from objectives.models.heater.model import MODEL
from objectives.units import celsius
from studies.study_file import read_study
from tests.objectives.models.heater.test_heater_physics import BASE, each, random_designs, rate
from tests.objectives.models.heater.test_heater_studies import COIL, OWN_ROD, RODS
from tests.support.batches import design_of

OHMS = COIL.replace('power = "4 kW"', 'element_resistance = "14 ohm"')
TUBE = {"form": "tube-wound", "mandrel_diameter": 0.05, "wall_area": None}


def broken(result):
    return {name for name, check in result.checks.items() if check.violation()[0] > 0}


def test_a_resistance_gives_back_the_power_that_it_was_found_for():
    designs = random_designs()
    forward = rate(**designs)
    reverse = rate(**designs | {"power": None, "element_resistance": forward["cold_resistance"]})
    np.testing.assert_allclose(reverse["power"], designs["power"], rtol=1e-6)
    np.testing.assert_allclose(reverse["element_length"], forward["element_length"], rtol=1e-9)


@pytest.mark.parametrize("form", ["spiral-groove", "spiral-tube"])
def test_a_mandrel_and_a_groove_give_back_the_ratios_that_they_came_from(form):
    ratios = {"coil_ratio": np.linspace(4, 9, 20), "pitch_ratio": np.linspace(5, 1.5, 20)}
    forward = rate(form=form, alloy="kh25n20", **ratios)
    sizes = {"mandrel_diameter": forward["mandrel_diameter"], "groove_length": forward["coil_length"]}
    reverse = rate(form=form, alloy="kh25n20", **sizes)
    for name, values in forward.outputs.items():
        np.testing.assert_allclose(reverse[name], values, rtol=1e-5, atol=1e-4, err_msg=name)
    np.testing.assert_allclose(reverse.checks["coil_ratio"].value, ratios["coil_ratio"])


@pytest.mark.parametrize("form", [{}, TUBE])
@pytest.mark.parametrize("groove", [10.0, 25.0])
def test_a_groove_as_long_as_the_wire_breaks_the_pitch_ratio(form, groove):
    result = rate(power=None, element_length=10.0, voltage=50, groove_length=groove, **form)
    assert broken(result) == {"pitch_ratio"}
    assert np.isfinite(result["pitch"]).all()


def test_wire_on_a_work_tube():
    changes = {"power": None, "element_resistance": 22, "voltage": 120, "wire_diameter": 1.024e-3}
    result = rate(groove_length=0.3, **changes, **TUBE)
    assert (result["turns"][0], result["power"][0]) == pytest.approx((77.9, 629.4), rel=2e-3)
    assert result["element_temperature"][0] == pytest.approx(celsius(1074.5), abs=0.5)
    assert result["wall_load"][0] == pytest.approx(result["power"][0] / (math.pi * 0.05 * 0.3))
    assert not broken(result) and not {"coil_ratio", "wall_coverage"} & result.checks.keys()
    assert not broken(rate(groove_length=3.0, **changes, **TUBE))
    assert broken(rate(groove_length=0.15, **changes, **TUBE)) == {"pitch_ratio"}


def test_laps_fill_rows_of_grooves():
    result = rate(laps=np.array([2.0, 20.0]), lap_length=1.8, wall_height=0.6, branches=3)
    np.testing.assert_allclose(result["stretched_length"], [3.6, 36])
    np.testing.assert_allclose(result["groove_rows"], [6, 60])
    np.testing.assert_allclose(result["row_spacing"], [0.1, 0.01])
    assert list(result.checks["row_spacing"].violation() > 0) == [False, True]


@pytest.mark.parametrize(
    ("text", "keys"),
    [
        (COIL + 'element_resistance = "14 ohm"', ("element_resistance", "power")),
        (OHMS + 'element_length = "20 m"', ("element_resistance", "element_length")),
        (COIL + 'coil_ratio = 5\nmandrel_diameter = "6 mm"', ("mandrel_diameter", "coil_ratio")),
        (COIL + 'pitch_ratio = 3\ngroove_length = "2 m"', ("groove_length", "pitch_ratio")),
        (COIL + 'laps = 2\ngroove_length = "2 m"', ("laps", "groove_length")),
        (COIL + "laps = 2", ("laps", "groove_length")),
        (COIL + 'form = "tube-wound"', ("mandrel_diameter", "work tube")),
        (OHMS.replace('wire_size = "awg-13"', ""), ("wire_size", "wire_diameter")),
        (COIL + '[alloys.own]\nlike = "kanthal-a1"\nmelting_point = "1300 degC"', ("melting_point", "max_temperature")),
    ],
)
def test_keys_that_do_not_go_together_are_both_named(text, keys):
    with pytest.raises(InputError) as caught:
        read_study(text)
    assert caught.value.key.endswith(keys[0]) and keys[1] in str(caught.value)


@pytest.mark.parametrize(
    ("design", "watts_per_cm2"),
    [
        ({"load_temperature": celsius(500)}, 4.98),
        ({"load_temperature": celsius(1050)}, (3.59 + 3.04) / 2),
        ({"alloy": "nikrothal-80", "load_temperature": celsius(1180)}, 1.01),
        ({"form": "ribbon-flat", "control": "on-off"}, 4.98 * 0.8),
        ({"form": "spiral-tube", "control": "on-off", "rating": "short-peak"}, 4.08 * 1.145),
        ({"alloy": "molybdenum"}, np.nan),
    ],
)
def test_the_makers_surface_load(design, watts_per_cm2):
    assert rate(**design)["maker_surface_load"][0] == pytest.approx(1e4 * watts_per_cm2, nan_ok=True)


def test_an_alloys_own_surface_load_replaces_the_makers():
    text = COIL + 'alloy = "own"\n[alloys.own]\nlike = "kanthal-a1"\nmax_surface_load = "9 W/cm^2"'
    assert not design_of(COIL, power="5 kW").feasible
    design = design_of(text, power="5 kW")
    assert design.feasible and "maker_surface_load" not in design.outputs


def test_the_wire_that_the_warning_suggests_meets_the_makers_load():
    (size,) = re.findall(r"a wire of at least ([\d.]+ mm)", " ".join(design_of(COIL, power="6 kW").warnings))
    outputs = design_of(COIL.replace('wire_size = "awg-13"', ""), power="6 kW", wire_diameter=size).outputs
    assert outputs["surface_load"] == pytest.approx(outputs["maker_surface_load"], rel=0.02)


@pytest.mark.parametrize(
    ("design", "limit"),
    [
        ({"wire_diameter": 1e-3}, 1400),
        ({"wire_diameter": 8e-3}, 1400),
        ({"wire_diameter": 0.4e-3}, 1350),
        ({"atmosphere": "nitrogen"}, 1050),
        ({"atmosphere": "endothermic", "alloy": "nikrothal-80"}, 1100),
        ({"form": "sic-rod", "element": "kns-25-540"}, 1450),
    ],
)
def test_a_short_peak_raises_the_limit_but_not_the_life(design, limit):
    result = rate(duty="intermittent", rating=each("continuous", "short-peak"), **design)
    assert result["temperature_limit"][1] == pytest.approx(celsius(limit))
    assert result["service_life"][0] == result["service_life"][1]


def test_a_short_peak_says_which_continuous_ratings_are_passed():
    hot = {"load_temperature": "1260 degC", "power": "3.9 kW", "coil_ratio": 6.5, "control": "on-off"}
    continuous, peak = design_of(COIL, **hot), design_of(COIL, rating="short-peak", **hot)
    assert peak.feasible and not continuous.feasible
    said = " ".join(peak.warnings)
    assert f"temperature is {-continuous.outputs['temperature_margin']:.0f} K above" in said
    excess = (peak.outputs["surface_load"] - continuous.outputs["maker_surface_load"]) / 1e4
    assert f"surface load is {excess:.2g} W/cm² above" in said
    assert "coil ratio is 1.5 above its continuous rating of 5" in said
    assert "continuous rating" not in " ".join(design_of(COIL, rating="short-peak").warnings)


@pytest.mark.parametrize(("alloy", "melts"), [("kanthal-d", 1500), ("nicr-60", 1400), ("tungsten", 3422)])
def test_melting_points(alloy, melts):
    assert rate(alloy=alloy).checks["element_melting"].max[0] == pytest.approx(celsius(melts))


@pytest.mark.parametrize(
    ("code", "currents", "sizes"),
    [
        ("nec", [1, 18, 48, 48.4, 48.6, 60, 400, 410], [15, 25, 60, 60, 70, 80, 500, 600]),
        ("iec", [1, 14.8, 16.1, 16.2, 126, 127, 250], [6, 16, 16, 20, 125, 160, 250]),
        ("iec", [260, 420, 510, 640, 1100, 6500], [315, 500, 630, 800, 1250, 6500]),
    ],
)
def test_breaker_sizes(code, currents, sizes):
    assert list(breaker_size(np.array(currents), code)) == sizes


def test_large_nec_breakers_have_standard_sizes():
    assert list(breaker_size(np.array([470, 680, 850, 1000, 1500]), "nec")) == [600, 1000, 1200, 1600, 2000]


def breaker_remark(**changes):
    rows = design_of(COIL, voltage="240 V", **changes).details.sheets[0].rows
    return next((row[1].value, row[2]) for row in rows if row[0] == "Circuit breaker")


def test_the_sheet_says_when_the_allowance_decided_the_breaker():
    size, remark = breaker_remark(power="11.63 kW")
    assert size == 60
    assert "allowance of 1 %" in remark
    assert "without it, 70 A" in remark
    assert "allowance" not in breaker_remark(power="11.52 kW")[1]
    assert "without it, 25 A" in breaker_remark(power="4.82 kW", wiring_code="iec")[1]


@pytest.mark.parametrize(
    ("changes", "words", "is_said"),
    [
        ({"power": "20 kW"}, "422.11(F)", True),
        ({"power": "20 kW", "wiring_code": "iec"}, "422.11(F)", False),
        ({"power": "11.52 kW", "voltage": "240 V"}, "422.11(F)", False),
        ({"voltage": "230 V"}, "wiring_code", True),
        ({"voltage": "400 V"}, "wiring_code", True),
        ({"voltage": "240 V"}, "wiring_code", False),
        ({"voltage": "230 V", "wiring_code": "nec"}, "wiring_code", False),
    ],
)
def test_remarks_on_the_breaker(changes, words, is_said):
    assert (words in " ".join(design_of(COIL, **changes).warnings)) == is_said


def test_only_metal_elements_with_one_tap_get_a_breaker():
    assert design_of(COIL).details.sheets[1].rows[-1][1].startswith("25 A")
    for design in (design_of(COIL, alloy="tungsten"), design_of(RODS)):
        assert "breaker_current" not in design.outputs
        assert "Circuit breaker" not in [row[0] for sheet in design.details.sheets for row in sheet.rows]


def resistance_of_diagram(drawing):
    """Between the first two terminals, in units of one element, by solving the network that the lines draw."""
    segments = [pair for shape in drawing.shapes if shape.style == "line" for pair in pairwise(shape.points)]
    elements = [shape.points for shape in drawing.shapes if shape.key == "element"]
    spans = [((box[0][0], (box[0][1] + box[2][1]) / 2), (box[1][0], (box[0][1] + box[2][1]) / 2)) for box in elements]
    spans = [tuple(tuple(np.round(point, 6)) for point in span) for span in spans]
    segments = [np.round(sorted(segment), 6) for segment in segments]
    nodes = sorted({tuple(point) for pair in (*segments, *spans) for point in pair})
    network = np.zeros((len(nodes), len(nodes)))
    for ends in segments:
        on_it = [node for node in nodes if (ends.min(axis=0) <= node).all() and (node <= ends.max(axis=0)).all()]
        for pair in pairwise(on_it):
            link = np.subtract(*(np.eye(len(nodes))[nodes.index(node)] for node in pair))
            network += np.outer(link, link) * (1 if pair in spans else 1e6)
    first, second = (np.eye(len(nodes))[number] for number in (0, 1))  # the terminals are furthest to the left
    return (first - second) @ np.linalg.pinv(network) @ (first - second)


@pytest.mark.parametrize("connection", ["single-phase", "star", "delta"])
@pytest.mark.parametrize(("branches", "in_series"), [(1, 1), (3, 2)])
def test_the_wiring_as_drawn_has_the_resistance_that_it_states(connection, branches, in_series):
    design = design_of(OHMS, connection=connection, branches=branches, elements_in_series=in_series, lead_length="0 m")
    drawing = design.details.drawings[-1]
    (stated,) = re.findall(r"resistance between [a-z ]+: ([\d.]+) Ω", " ".join(label.text for label in drawing.labels))
    assert 14 * resistance_of_diagram(drawing) == pytest.approx(float(stated), rel=5e-3)


def test_elements_without_a_wire_have_only_a_circuit():
    values = {key: BASE[key] for key in ("load_temperature", "wall_area")}
    inputs = MODEL.complete(Inputs(1, values | {"voltage": 400.0, "element_resistance": 26.0, "connection": "delta"}))
    assert without_wire.lacks_wire(inputs)
    result = without_wire.MODEL.evaluate(inputs)
    assert result["power"][0] == pytest.approx(3 * 400**2 / (26 * 1.04))
    assert result["terminal_resistance"][0] == pytest.approx(26 * 2 / 3)
    assert not result.checks and "cost" not in result.outputs
    assert without_wire.MODEL.details(inputs, result).drawings
    assert without_wire.MODEL.summary(inputs, result).startswith("3 × 26 Ω; delta")


@pytest.mark.parametrize(
    ("form", "element", "span"), [("sic-rod", "kns-25-540", 0.4), ("mosi2-u", "dm-400-400", 0.415)]
)
def test_a_ceramic_bank_on_its_own_voltage_gives_its_power(form, element, span):
    bank = {"form": form, "element": element, "connection": "star", "elements_in_series": 2}
    forward = rate(power=np.linspace(2e3, 2e4, 10), **bank)
    reverse = rate(power=None, voltage=forward["line_voltage"], **bank)
    for name, values in forward.outputs.items():
        np.testing.assert_allclose(reverse[name], values, rtol=1e-5, atol=1e-4, err_msg=name)
    assert forward.unused["voltage"].all() and "voltage" not in reverse.unused
    assert forward["hot_span"][0] == pytest.approx(span)


def test_an_inherited_table_that_allows_no_load_is_named():
    alloy = '[alloys.own]\nlike = "sic"\nmax_temperature = "1650 degC"\natmospheres = { air = "1650 degC" }\n'
    rod = OWN_ROD.replace('"sic"', '"own"') + 'min_resistance = "1 ohm"\nmax_resistance = "1 ohm"\n'
    text = RODS.replace("kns-25-540", "rod") + rod + alloy
    assert 'max_surface_load of "own" is zero' in " ".join(design_of(text, load_temperature="1500 degC").warnings)
    assert "is zero" not in " ".join(design_of(text, load_temperature="1400 degC").warnings)


def test_mosi2_in_a_hot_chamber_draws_no_warning_of_pest():
    assert "pest" not in " ".join(design_of(RODS, form="mosi2-u", element="dm-400-400").warnings)
