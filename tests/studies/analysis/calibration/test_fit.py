from pathlib import Path

import numpy as np
import pytest

import explorer
from objectives.errors import InputError
from studies.analysis.calibration.fit import fit
from studies.study_file import load_study, read_study
from tests.support.walls import written

CONDUCTIVITY = "materials.slab.conductivity"
CHAMBER = """
model = "vacuum"
[inputs]
chamber_volume = "0.5 m^3"
target_pressure = "50 Pa"
backing_pump = "edwards-e2m28"
foreline = { diameter = "40 mm", length = "2 m" }
"""


def write_rows(header, *columns):
    Path("rows.csv").write_text("\n".join([header, *(",".join(map(str, row)) for row in zip(*columns, strict=True))]))
    return "rows.csv"


def noisy_wall(seed, factor=1.2):
    random, hot = np.random.default_rng(seed), np.linspace(300, 900, 12)
    flux = (hot - 20) / (1 / factor + 0.1)
    measured = (flux * random.normal(1, 0.03, 12), 20 + flux / 10 + random.normal(0, 0.5, 12))
    return write_rows("hot_face_temperature [degC],heat_loss [W],shell_temperature [degC]", hot, *measured)


def test_the_intervals_cover_a_planted_conductivity_as_often_as_they_claim(slab):
    study = explorer.parse_study(slab)
    found = [explorer.fit(study, CONDUCTIVITY, table=noisy_wall(seed)).parameters.iloc[0] for seed in range(40)]
    assert sum(each.low <= 1.2 <= each.high for each in found) >= 35
    half_width = np.mean([each.high - each.low for each in found]) / 2
    assert half_width == pytest.approx(2.07 * np.std([each.value for each in found]), rel=0.3)


def test_a_planted_leak_is_found_from_a_start_at_zero():
    study, flows = explorer.parse_study(CHAMBER), np.linspace(0, 0.05, 10)
    vary = {"process_gas_flow": [f"{flow} Pa*m^3/s" for flow in flows]}
    exact = explorer.sweep(study, vary, changes={"leak_rate": "0.012 Pa*m^3/s"}).working_pressure
    measured = exact * np.random.default_rng(3).normal(1, 0.03, 10)
    found = explorer.fit(
        study, "leak_rate", table=write_rows("process_gas_flow [Pa*m^3/s],working_pressure [Pa]", flows, measured)
    )
    leak = found.parameters.loc["leak_rate"]
    assert 0.009 < leak.low < 0.012 < leak.high < 0.015
    assert not found.warnings


def test_a_pair_that_cannot_be_separated_is_named(slab):
    pair = [CONDUCTIVITY, "layers.1.thickness"]
    found = explorer.fit(explorer.parse_study(slab), pair, table=noisy_wall(0))
    assert found.inseparable == [tuple(pair)]
    assert "cannot separate" in found.warnings[0]
    assert found.parameters[["low", "high"]].isna().all(axis=None)
    assert found.parameters.value.iloc[0] / found.parameters.value.iloc[1] == pytest.approx(12, rel=0.02)


def test_a_pair_that_can_be_separated_is_not(slab):
    found = explorer.fit(explorer.parse_study(slab), [CONDUCTIVITY, "outer_coefficient"], table=noisy_wall(0))
    assert not found.warnings
    assert (found.parameters.low < [1.2, 10]).all() and (found.parameters.high > [1.2, 10]).all()


@pytest.mark.parametrize("material", ["slab", "ifb-25", "handbook-fireclay"])
def test_the_calibrated_study_gives_the_expected_value(slab, material):
    if material.startswith("handbook"):
        material = next(id for id in explorer.catalog("materials").index if id.startswith("handbook"))
    text = slab.replace('material = "slab"', f'material = "{material}"')
    wanted = 1.1 * explorer.evaluate(explorer.parse_study(text)).outputs["heat_loss"]
    Path("wall.toml").write_text(text := text + f'[expected]\nheat_loss = {{ value = "{wanted} W", within = "2 %" }}')
    found = explorer.fit("wall.toml", f"materials.{material}.conductivity", to="new.toml")
    assert explorer.evaluate("new.toml").outputs["heat_loss"] == pytest.approx(wanted, rel=1e-5)
    assert Path("wall.toml").read_text() == text
    assert "# kept" in found.study_text
    if material == "slab":
        factor = found.parameters.iloc[0]
        assert [factor.value, factor.high - factor.value] == pytest.approx([1 / 0.9, 0.02 / 0.81], rel=1e-3)


def test_one_value_without_a_tolerance_gives_no_interval(slab):
    found = explorer.fit(explorer.parse_study(slab + '[expected]\nheat_loss = { value = "500 W" }'), CONDUCTIVITY)
    assert found.to_dict()["parameters"][0]["low"] is None
    assert "no intervals" in found.warnings[0]


@pytest.mark.parametrize(
    ("adjust", "rows", "message"),
    [
        ("area", None, "nothing measured"),
        ("price_per_kwh", "heat_loss [W]\n500", "no effect"),
        ("inner_coefficient", "heat_loss [W]\n500", "no value to start from"),
        ("area", "area [m^2],heat_loss [W]\n1,500", "the table gives it"),
        ("area", "height [m]\n1", "no measured output"),
        ("area", "heat_loss [W]\n500\nmuch", "rows.csv: row 3, heat_loss"),
        ("area", "cycle_energy [kWh]\n5", "row 2, cycle_energy: the model does not compute it"),
        ({"area": "2..1 m^2"}, "heat_loss [W]\n500", "does not rise"),
    ],
)
def test_bad_input_is_refused(slab, adjust, rows, message):
    with pytest.raises(InputError, match=message):
        explorer.fit(explorer.parse_study(slab), adjust, table=rows and write_rows(rows))


CHAIN = """
model = "lining"
[inputs]
hot_face_temperature = "1000 degC"
layers = [{ material = "a", thickness = "114 mm" }, { material = "b", thickness = "50 mm" }]
[expected]
heat_loss = { value = "1800 W", within = "1 %" }
"""
INLINE = """
[materials.a]
conductivity = "0.3 W/(m*K)"
max_temperature = "1400 degC"
source = "the maker's sheet"
[materials.b]
like = "a"
"""


@pytest.mark.parametrize(
    ("text", "adjusted"),
    [
        (CHAIN + INLINE, "a"),
        (CHAIN + INLINE, "b"),
        (
            CHAIN + INLINE.replace('[materials.b]\nlike = "a"', '[materials.c]\nlike = "a"\n[materials.b]\nlike = "c"'),
            "a",
        ),
        (CHAIN + '[catalogs]\nmaterials = "rows.csv"', "a"),
        (CHAIN.replace('"a"', '"ifb-26"') + '[materials.b]\nlike = "ifb-26"', "ifb-26"),
    ],
    ids=["the original", "its copy", "a chain", "a catalog file", "a built-in entry"],
)
def test_a_calibrated_file_gives_the_fitted_value_when_entries_are_like_each_other(text, adjusted):
    write_rows("id,like,conductivity [W/mK],max_temperature [degC]\na,,0.3,1400\nb,a,,")
    found = explorer.fit(written(text), f"materials.{adjusted}.conductivity", to="new.toml")
    Path("rows.csv").unlink()
    assert found.residuals.fitted[0] == pytest.approx(1800, rel=1e-4)
    assert explorer.evaluate("new.toml").outputs["heat_loss"] == pytest.approx(1800, rel=1e-4)
    assert "fitted" in load_study("new.toml").catalog.get("materials", adjusted).origins["conductivity"]
    assert not any("quite" in warning for warning in found.warnings)


def short_table(seed, stated):
    """Four rows with 8 % of noise in the heat loss and 1 K in the temperature."""
    random, hot = np.random.default_rng(seed), np.linspace(300, 900, 4)
    flux = (hot - 20) / (1 / 1.2 + 0.1)
    measured = (flux * random.normal(1, 0.08, 4), 20 + flux / 10 + random.normal(0, 1, 4))
    header = "hot_face_temperature [degC],heat_loss [W],shell_temperature [degC]"
    if not stated:
        return write_rows(header, hot, *measured)
    return write_rows(f"{header},heat_loss.within [%],shell_temperature.within [K]", hot, *measured, [16] * 4, [2] * 4)


@pytest.mark.parametrize("stated", [False, True])
def test_the_intervals_hold_for_a_short_table(slab, stated):
    study = read_study(slab)
    fits = [fit(study, [(CONDUCTIVITY, None)], Path(short_table(seed, stated))) for seed in range(40)]
    assert sum(low <= 1.2 <= high for low, high in (each.interval(0) for each in fits)) >= 36
    assert fits[0].to_json("si")["assumed_tolerances"] == ([] if stated else ["heat_loss", "shell_temperature"])
    assert any("2 % in heat_loss" in warning for warning in fits[0].warnings) != stated


@pytest.mark.parametrize("within", ["heat_loss.within [%]\n550,2", "Heat loss tolerance\n550,11 W"])
def test_a_table_states_a_tolerance_as_expected_values_do(slab, within):
    found = explorer.fit(explorer.parse_study(slab), CONDUCTIVITY, table=write_rows(f"heat_loss [W],{within}"))
    expected = explorer.parse_study(slab + '[expected]\nheat_loss = { value = "550 W", within = "2 %" }')
    assert found.parameters.high.iloc[0] == pytest.approx(explorer.fit(expected, CONDUCTIVITY).parameters.high.iloc[0])


@pytest.mark.parametrize("third", [0, 75, 7500, 1100, None])
def test_one_bad_reading_is_named(slab, third):
    losses = [303, 512, 735 if third is None else third, 936]
    table = write_rows("hot_face_temperature [degC],heat_loss [W]", [300, 500, 700, 900], losses)
    warnings = explorer.fit(explorer.parse_study(slab), CONDUCTIVITY, table=table).warnings
    named = [warning.partition(":")[0] for warning in warnings if "far from" in warning]
    assert named == ([] if third is None else ["row 4, heat_loss"])


def test_other_columns_and_a_footnote_of_a_log_sheet_only_draw_warnings(slab):
    table = write_rows("heat_loss W,current [A]\n550,12\nn/a,13\n560,12\n* measured with a clamp meter,")
    found = explorer.fit(explorer.parse_study(slab), CONDUCTIVITY, table=table)
    assert found.residuals.measured.tolist() == [550, 560]
    assert "current [A]" in found.warnings[0] and "row 5" in found.warnings[1]
