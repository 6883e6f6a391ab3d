"""What the Explore and Design tabs say about a run, without a browser."""

import csv
import html
import io
import json
import math
import re
import shutil
from pathlib import Path
from urllib.parse import urlencode

import numpy as np
import pytest

from dashboard.figures.front import Axes, pareto_figure
from studies.analysis.overlay import Overlay
from studies.designs.design import Design
from studies.runs.plot_data import Cloud, sample
from studies.runs.run import open_run
from studies.runs.start import run_study
from studies.study_file import changed, load_study

SHORT = {"search.evaluations": 3000}


def part(client, name, folder="runs/wall", **keys):
    return client.get(f"/parts/{name}?{urlencode({'folder': folder, **keys})}").json[name]


def words(markup):
    return " ".join(html.unescape(re.sub(r"<[^>]*>", " ", markup)).split())


def column(table, name):
    place = re.findall(r'data-column="(.*?)"', table).index(name)
    rows = re.findall(r"<tr.*?</tr>", table.partition("<tbody>")[2])
    return [words(re.findall(r"<td.*?</td>", row)[place]) for row in rows]


def listed(table):
    return [int(cell.split()[0]) for cell in column(table, "design")]


def bound(client, name, text, upper=True, **keys):
    asked = {"name": name, "value": text, "upper": upper}
    return client.post(f"/actions/bound?{urlencode({'folder': 'runs/wall', **keys})}", json=asked).json


def test_the_cells_are_in_the_units_of_their_heading(client, wall):
    thickness = open_run(wall).design(1).outputs["total_thickness"]
    for units, heading, size in (("us", "(in)", 0.0254), ("si", "(mm)", 0.001)):
        table = part(client, "table", units=units)
        assert f"Total thickness {heading}" in table
        assert float(column(table, "total_thickness")[0]) == pytest.approx(thickness / size, rel=1e-3)


def test_the_table_shows_the_filters_the_order_and_the_design_of_the_address(client):
    table = part(client, "table", design=3, sort="heat_loss", **{"filter.heat_loss": "100..400"})
    assert re.findall(r'"Heat loss (?:from|up to)"[^>]* value="(.*?)"', table) == ["100", "400"]
    assert re.search(r'aria-sort="ascending"[^>]*data-column="heat_loss"', table)
    assert re.findall(r'aria-current="true".*?>(\d+)</button>', table) == ["3"]


@pytest.mark.parametrize("sort", ["-capital_cost", "layers.3.material", "-layers.3.thickness", "mass", "-design"])
def test_the_download_has_the_designs_of_the_pages_in_their_order(client, wall, sort):
    keys = {"sort": sort, "filter.heat_loss": "..500"}
    data = client.get(f"/downloads/selection.csv?{urlencode({'folder': 'runs/wall', **keys})}").data
    saved = [int(row["design"]) for row in csv.DictReader(io.StringIO(data.decode("utf-8-sig")))]
    assert saved != sorted(saved)
    pages = range(1, math.ceil(len(saved) / 50) + 1)
    assert [number for page in pages for number in listed(part(client, "table", page=page, **keys))] == saved


@pytest.mark.parametrize("units", ["si", "us"])
@pytest.mark.parametrize("upper", [True, False])
def test_a_typed_bound_keeps_exactly_the_rows_that_read_so(client, units, upper):
    cells = column(part(client, "table", units=units), "capital_cost")
    for typed in cells[10:16]:
        table = part(client, "table", units=units, **bound(client, "capital_cost", typed, upper, units=units)["keys"])
        passes = [float(cell) <= float(typed) if upper else float(cell) >= float(typed) for cell in cells]
        assert [number for number in listed(table) if number <= len(cells)] == (np.flatnonzero(passes) + 1).tolist()
        assert f'value="{typed}" autocomplete' in table


def test_a_bound_that_parts_rows_which_read_the_same_shows_more_digits(client, wall):
    losses = open_run(wall).front.goals[:, 0].tolist()
    cells = column(part(client, "table"), "heat_loss")
    row = next(row for row in range(len(cells) - 1) if cells[row] == cells[row + 1] and losses[row] < losses[row + 1])
    assert f"up to {losses[row]:.5g} W" in part(client, "filters", **{"filter.heat_loss": f"..{losses[row]}"})


def test_a_typed_bound_leaves_the_other_end_of_a_brush_and_takes_any_unit(client):
    brush = {"filter.total_thickness": "0.2..0.4"}
    low, high = bound(client, "total_thickness", "1 ft", **brush)["keys"]["filter.total_thickness"].split("..")
    assert (float(low), float(high)) == pytest.approx((0.2, 0.3048))
    assert bound(client, "total_thickness", "", **brush)["keys"] == {"filter.total_thickness": "0.2.."}
    assert "thick" in bound(client, "total_thickness", "thick")["error"]


def test_the_browser_gets_every_value_of_a_column(client, wall):
    cloud = Cloud(open_run(wall))
    losses, places = (
        np.frombuffer(client.get(f"/column?folder=runs/wall&name={name}").data)
        for name in ("heat_loss", "layers.3.material")
    )
    assert losses.tolist() == cloud.run.front.goals[:, 0].tolist()
    named = [cloud.words("layers.3.material")[int(place)] for place in places]
    assert named == cloud.column("layers.3.material").values.tolist()


def test_a_filter_changes_no_flat_figure_and_a_narrow_one_is_drawn_whole(wall):
    cloud = Cloud(open_run(wall))
    axes, kept = Axes.of(cloud, {}), np.arange(len(cloud)) < 5
    assert pareto_figure(cloud, axes, kept) == pareto_figure(cloud, axes)
    few = np.isin(np.arange(50_000), [7, 8, 9])
    drawn = sample(np.arange(50_000), few, 800)
    assert {7, 8, 9} <= set(drawn.tolist())
    assert len(drawn) < 800


def test_zooming_in_frames_the_designs_that_pass(wall):
    cloud = Cloud(open_run(wall))
    kept = cloud.passing({"heat_loss": (250.0, 300.0)})
    low, high = pareto_figure(cloud, Axes.of(cloud, {"y": "heat_loss", "zoom": "1"}), kept)["layout"]["yaxis"]["range"]
    losses = cloud.column("heat_loss").values[kept]
    assert 240 <= low < losses.min()
    assert losses.max() < high <= 320


def test_an_overlaid_run_follows_the_filters_and_the_currency(client, wall):
    own = Cloud(open_run(wall))
    pounds = {"site.currency": "GBP", "site.exchange_rate": 0.8, **SHORT}
    other = run_study(changed(load_study("kiln-wall"), pounds), Path("runs/pounds"))
    limit = float(np.median(own.column("capital_cost").values))
    overlay = Overlay(own, other, {"capital_cost": (0.0, limit)})
    dollars = other.front.goals / [1, 1, 0.8]
    theirs, ours = dollars[dollars[:, 2] <= limit], own.run.front.goals[own.run.front.goals[:, 2] <= limit]
    axes = Axes.of(own, {"x": "total_thickness", "y": "heat_loss", "color": "capital_cost"})
    traces = {trace["name"]: trace for trace in pareto_figure(own, axes, overlay=overlay)["data"]}
    assert traces["Run pounds"]["marker"]["color"] == pytest.approx(theirs[:, 2])
    assert list(traces).index("Run pounds") > list(traces).index("Run wall (this one)")

    def beaten(goals, rivals):
        return sum(any((r <= g * (1 + 1e-8)).all() and (r < g * (1 - 1e-8)).any() for r in rivals) for g in goals)

    said = words(part(client, "filters", overlay="runs/pounds", **{"filter.capital_cost": f"0..{limit}"}))
    assert beaten(theirs, ours) > 0
    assert f"pounds beats {beaten(ours, theirs)} of this run's {len(ours)} designs" in said
    assert f"this run beats {beaten(theirs, ours)} of its {len(theirs)}." in said
    assert "1 GBP is 1.25 USD" in said


def test_an_overlay_whose_run_is_gone_leaves_the_plot(client):
    assert "data-figure" in part(client, "pareto", overlay="runs/gone")
    assert "No run is overlaid" in part(client, "filters", overlay="runs/gone")


def test_the_card_says_when_the_filters_exclude_its_design(client):
    narrow, nothing = {"filter.heat_loss": "400.."}, {"filter.heat_loss": "..1"}
    assert "The filters exclude this design" in part(client, "card", design=1, **narrow)
    assert "exclude" not in part(client, "card", **narrow)
    assert words(part(client, "card", **nothing)) == "No design of the front passes the filters. Clear the filters"
    assert "The filters exclude this design" in part(client, "sheet", **nothing)


def test_a_refused_what_if_is_explained_beside_the_design_and_reaches_no_file(client):
    changes = {"design": 1, "set.layers.1.thickness": "thick", "set.hot_face_temperature": "1000 degC"}
    sheet, controls = part(client, "sheet", **changes), part(client, "what-if", **changes)
    assert "Not applied Layer 1 thickness" in words(sheet)
    assert re.findall(r"<dd>.*?</dd>", sheet) == re.findall(
        r"<dd>.*?</dd>", part(client, "sheet", design=1, **{"set.hot_face_temperature": "1000 degC"})
    )
    assert 'value="thick"' in controls
    assert "error" in client.get(f"/downloads/design.toml?{urlencode({'folder': 'runs/wall', **changes})}").json


def test_a_remedy_is_offered_only_if_it_mends_the_what_if_itself():
    study = changed(load_study("pottery-kiln"), {"limits": None, "questions": None})
    relaxed = changed(study, {"rating": "short-peak"})
    row = next(row for row in study.space.sample(99, np.random.default_rng(0)) if Design(relaxed, row).feasible)
    hotter = [{"furnace_temperature": float(kelvin)} for kelvin in range(1490, 1750, 20)]
    offered = [bool(Design(study, row, each).first_remedies) for each in hotter]
    assert offered == [Design(relaxed, row, each).feasible and not Design(study, row, each).feasible for each in hotter]
    assert any(offered)
    assert not offered[-1]


def test_elements_kept_as_built_head_the_design_with_the_power_that_they_give(client, furnace):
    power = run_study(changed(load_study("pottery-kiln"), SHORT), Path("runs/kiln")).design().outputs["installed_power"]
    keys = {"folder": "runs/kiln", "parts": "built", "set.heater.voltage": "208 V"}
    Path("built.toml").write_bytes(client.get(f"/downloads/design.toml?{urlencode(keys)}").data)
    for said in (words(part(client, "card", **keys)), " ".join(furnace("evaluate", "built.toml").out.split())):
        assert "Installed power" not in said
        given = float(re.search(r"Heater power ~?([\d.]+) kW(?! and)", said)[1])
        assert given == pytest.approx(power * (208 / 240) ** 2 / 1000, rel=0.015)
        heading = re.search(r"([\d.]+) kW \(([\d.]+) kW is needed\)", said)
        assert [float(each) for each in heading.groups()] == pytest.approx([given, power / 1000], abs=0.0055)


@pytest.fixture(scope="module")
def stored_pumps(tmp_path_factory):
    return run_study(changed(load_study("pump-train"), SHORT), tmp_path_factory.mktemp("stored") / "pumps")


@pytest.fixture
def pumps(stored_pumps, client):
    shutil.copytree(stored_pumps.folder, "runs/pumps")
    return Cloud(stored_pumps, others=True)


def test_a_figure_from_a_cell_can_be_typed_although_its_point_might_mark_thousands(client):
    times = {"heating_time": {"choose": ["9.1250 h", "12 h"]}, **SHORT}
    run_study(changed(load_study("pottery-kiln"), times), Path("runs/kiln"))
    answer = bound(client, "heating_time", "9.125", folder="runs/kiln", others=1)
    assert answer == {"keys": {"filter.heating_time": "..32850"}}


def test_a_pressure_that_is_never_reached_has_no_time(client, pumps):
    times = pumps.column("pump_down_time").values
    assert np.isinf(times).tolist() == (pumps.scores.goals[:, 1] > 24 * 3600).tolist()
    assert not pumps.passing({"pump_down_time": (0.0, math.inf)})[np.isinf(times)].any()
    last = part(client, "table", "runs/pumps", others=1, sort="-pump_down_time", page=10**6)
    assert set(column(last, "pump_down_time")) == {"not reached"}
    assert "no other beats" in part(client, "filters", "runs/pumps")
    assert "no other beats" not in part(client, "filters", "runs/pumps", others=1)


def test_incompatible_pumps_show_the_reason_and_the_remedy(client, pumps):
    broken = next(each for each in pumps.run.columns(pumps.scores) if each.name == "broken_limits").values
    card = words(part(client, "card", "runs/pumps", design=broken.tolist().index("unbacked_time") + 1))
    assert "must not be without a backing pump" in card
    assert "add a holding pump" in card
    assert "Compatibility margin" not in card


@pytest.mark.parametrize("what_if", [{}, {"set.chamber_volume": "2.5 m^3"}])
def test_each_change_that_the_card_offers_mends_its_design(client, pumps, what_if):
    offers = []
    for number in np.flatnonzero(pumps.scores.violation)[:8] + 1:
        card = part(client, "card", "runs/pumps", design=number, **what_if)
        offers += [(number, json.loads(keys)) for keys in re.findall(r"every limit. <button data-go='(.*?)'", card)]
    assert offers
    for number, keys in offers[:6]:
        assert "Meets every limit" in part(client, "card", "runs/pumps", design=number, **what_if, **keys)


def test_the_names_on_a_parallel_axis_each_have_a_line(client, pumps):
    axes = re.findall(r"<ol.*?</ol>", part(client, "parallel", "runs/pumps", others=1))
    for axis in axes:
        heights = sorted(map(float, re.findall(r"bottom:([\d.]+)%", axis)))
        assert np.diff(heights).min() / 100 * 340 >= 11.8
    assert max(axis.count("<li") for axis in axes) > 12
