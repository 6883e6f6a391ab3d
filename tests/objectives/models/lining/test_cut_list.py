"""The pieces fill the lining, and come out of the units that are ordered."""

import math
from collections import Counter
from itertools import combinations, pairwise

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from objectives import units
from objectives.models.lining.anchors.solution import solve_with_anchors
from objectives.models.lining.ordering import order
from objectives.models.lining.ordering.cutting import face_size, pieces_in
from objectives.models.lining.ordering.drawings import clipped, in_plan
from objectives.models.lining.ordering.words import cut_size
from objectives.models.lining.shell import Shell
from studies.problem.evaluation import evaluate_rows
from studies.study_file import load_study
from tests.support.batches import design_of
from tests.support.linings import shields, solid

BRICK, BOARD, BLANKET = "ifb-23", "calcium-silicate-board", "ceramic-fibre-blanket-128"
BOX = {"geometry": "box", "length": "692 mm", "width": "462 mm", "height": "384 mm"}
KILN = {"geometry": "polygon", "sides": 10, "diameter": "23.4 in", "length": "27 in"}


def lining(layers, **inputs):
    return design_of('model = "lining"\n[inputs]\nhot_face_temperature = "800 degC"\n', layers=layers, **inputs)


def orders_of(design):
    shell = Shell(design.study.model.complete(design.evaluation.inputs))
    return order.Orders(shell, solve_with_anchors(shell))


def sheet(design, title):
    (found,) = (each for each in design.details.sheets if each.title.endswith(title))
    return found


sizes = st.integers(120, 1400).map("{} mm".format)
layers = st.one_of(
    st.builds(solid, st.just(BRICK), st.sampled_from([64, 76, 114, 178, 230]) | st.integers(30, 240)),
    st.builds(solid, st.sampled_from([BOARD, BLANKET, "microporous-panel"]), st.integers(10, 110)),
)
stacks = st.lists(layers, min_size=1, max_size=2)
ends = {"roof_layers": stacks, "floor_layers": stacks}
boxes = st.fixed_dictionaries(
    {"geometry": st.just("box"), "length": sizes, "width": sizes, "height": sizes, "layers": stacks},
    optional={**ends, "door_layers": stacks},
)
polygon = {"geometry": st.just("polygon"), "sides": st.integers(3, 14), "diameter": sizes, "length": sizes}
polygons = st.fixed_dictionaries({**polygon, "layers": stacks}, optional=ends) | st.fixed_dictionaries(
    {**polygon, "layers": stacks, "axis": st.just("horizontal")}, optional={"door_layers": stacks}
)


def prisms(face):
    """Each piece as its outline in the plan, its bottom and its top."""
    far = face.near + face.ply.thickness
    for number, row in enumerate(face.rows):
        if face.turns:
            yield from ((points, row.bottom, row.top) for _, points in in_plan(face, number))
            continue
        for start, end in pairwise(row.joints):
            points = [(start, row.bottom), (end, row.bottom), (end, row.top), (start, row.top)]
            heights = (-far, -face.near) if face.is_below else (face.near, far)
            yield clipped(points, face.outline) if face.outline else points, *heights


def is_inside(points, outline):
    sides = pairwise([*outline, outline[0]])
    x, y = points[:, 0], points[:, 1]
    return np.all([(bx - ax) * (y - ay) - (by - ay) * (x - ax) >= -1e-15 for (ax, ay), (bx, by) in sides], axis=0)


def across(points, sides):
    """The distance from a polygon's axis, as that of the flat on which each point lies."""
    turns = 2 * np.pi * np.arange(sides) / sides - np.pi / 2
    return (points[:, :2] @ np.array([np.cos(turns), np.sin(turns)])).max(axis=1)


def assert_fills_the_lining(body, faces):
    """Every point between the chamber and the outside is in one piece, and no other point is in any."""
    depth = Counter()
    for coat in body.coats:
        depth[coat.stack] += coat.thickness
    wall = depth["layers"]
    roof, floor, door = (depth[f"{face}_layers"] or wall for face in ("roof", "floor", "door"))
    half = np.array([body.length if body.geometry == "box" else body.width, body.width, body.height]) / 2
    top = roof if body.geometry == "box" or body.is_standing else door
    low, high = -half - [wall, wall, floor], half + np.array([door if body.geometry == "box" else wall, wall, top])
    widened = 1.05 / np.array([math.cos(math.pi / body.sides)] * 2 + [1]) if body.sides else 1.05
    points = np.random.default_rng(0).uniform(low * widened, high * widened, (3000, 3))
    x, y, z = points.T
    if body.sides:
        reach = across(points, body.sides)
        in_chamber = (reach < half[1]) & (abs(z) < half[2])
        in_shell = (reach < high[1]) & (low[2] < z) & (z < high[2])
    else:
        in_chamber, in_shell = (abs(points) < half).all(axis=1), ((low < points) & (points < high)).all(axis=1)
    found, in_notch = np.zeros(len(points), dtype=int), np.zeros(len(points), dtype=bool)
    for face in faces:
        in_height = (face.rows[0].bottom < z) & (z < face.rows[-1].top)
        if face.is_wrapped:
            ring = (face.near < reach) & (reach < face.near + face.ply.thickness)
            girth = 2 * body.sides * (face.near + face.ply.thickness) * math.tan(math.pi / body.sides)
            assert all(row.joints[-1] - row.joints[0] == pytest.approx(girth) for row in face.rows)
            found += ring * sum((row.bottom < z) & (z < row.top) for row in face.rows)
            continue
        for outline, bottom, top in prisms(face):
            (level,) = np.nonzero((bottom < z) & (z < top))
            found[level] += is_inside(points[level], outline)
        if face.open_corner:
            assert face.ply.stock.kind == "brick"
            back = (face.near + 2 / 3 * face.ply.thickness < reach) & (reach < face.near + face.ply.thickness)
            in_notch |= back & in_height & (np.sqrt(np.maximum(x**2 + y**2 - reach**2, 0)) > face.ply.stock.length / 2)
    np.testing.assert_array_equal(found, in_shell & ~in_chamber & ~in_notch)


def assert_cut_from_the_order(design, orders):
    layout, laid, cut, used = orders.layout(0), Counter(), Counter(), Counter()
    for face in layout.faces:
        stock = face.ply.stock
        assert face.ply.thickness <= stock.depth / 0.97 + 1e-9
        for row in face.rows:
            for piece, (start, end) in zip(pieces_in(face, row), pairwise(row.joints), strict=True):
                laid[piece] += face.copies
                for size, place in ((piece.length, end - start), (piece.width, row.top - row.bottom)):
                    assert -0.501 <= 1000 * place - size <= 1000 * stock.joint + 0.501
    for pattern in layout.patterns:
        (length, width), kerf = face_size(pattern.stock), round(1000 * pattern.stock.kerf)
        used[pattern.stock.material.name, pattern.stock.sides] += pattern.units
        for piece, x, y, wide, high in pattern.placed:
            cut[piece] += pattern.units
            assert piece.stock == pattern.stock
            assert sorted((wide, high)) == sorted((piece.length, piece.width))
            assert 0 <= x <= length - wide
            assert 0 <= y <= width - high
        for one, other in combinations(pattern.placed, 2):
            gaps = [max(b.x - a.x - a.across, b.y - a.y - a.up) for a, b in ((one, other), (other, one))]
            assert max(gaps) >= kerf
    assert cut == laid
    rows = [row for row in sheet(design, "Pieces to order").rows if row[0] != "Total"]
    assert sorted((row[1], row[3].value - row[4].value) for row in rows) == sorted(
        (name, number) for (name, _), number in used.items()
    )
    counts = [value for name, value in design.outputs.items() if name.endswith("order_count")]
    assert sum(counts) == sum(row[3].value for row in rows)
    assert design.outputs["purchase_cost"] == pytest.approx(sum(row[-1].value for row in rows))


@settings(max_examples=40, derandomize=True, deadline=None)
@given(boxes | polygons)
def test_the_pieces_fill_the_lining_once_and_come_from_the_units_that_are_ordered(inputs):
    design = lining(**inputs)
    orders = orders_of(design)
    assert_fills_the_lining(orders.body(0), orders.layout(0).faces)
    assert_cut_from_the_order(design, orders)


@pytest.mark.parametrize("length", [400, 555, 690, 715, 1003])
def test_the_joints_of_a_wall_are_a_quarter_brick_from_those_below(length):
    for face in orders_of(lining([solid(BRICK, 114)], **BOX | {"length": f"{length} mm"})).layout(0).faces:
        for below, above in pairwise(face.rows):
            assert all(abs(one - other) >= 0.055 for one in below.joints[1:-1] for other in above.joints[1:-1])


def test_a_box_of_whole_bricks_orders_the_number_that_a_bricklayer_counts():
    # A course is 2 × (692 + 462) mm and 4 corners of 114 mm, or 12 bricks, and there are six.
    ends = {"roof_layers": [solid(BOARD, 50)], "floor_layers": [solid(BOARD, 50)]}
    design = lining([solid(BRICK, 114)], **BOX, **ends, waste_fraction=0)
    assert design.outputs["layers.1.order_count"] == 72
    assert [row[0] for row in sheet(design, "Cut list").rows if BRICK in row[1]] == ["whole"]
    assert lining([solid(BRICK, 114)], **BOX, **ends).outputs["layers.1.order_count"] == 76


def test_a_kilns_lid_and_floor_cover_their_whole_face():
    lid = [{"material": "morgan-k-23", "thickness": "3 in"}]
    wall = [{"material": "morgan-k-23", "thickness": "2.5 in"}]
    design = lining(wall, **KILN, roof_layers=lid, floor_layers=lid, waste_fraction=0)
    least = 10 * (28.4 * 25.4 / 2) ** 2 * math.tan(math.pi / 10) / (230 * 114)
    assert design.outputs["layers.1.order_count"] == 60
    for stack in ("roof_layers", "floor_layers"):
        assert (
            design.outputs[f"{stack}.1.piece_count"] < least < design.outputs[f"{stack}.1.order_count"] < 1.35 * least
        )
    assert "Each mitre is 18°" in sheet(design, "Cut list").note
    assert "the corners open by 4" in sheet(design, "Cut list").note


def test_each_stock_thickness_has_its_row_and_a_plane_is_counted_by_volume():
    design = lining([solid("microporous-panel", 60)], area="10 m^2")
    assert sheet(design, "Bill of materials").rows[0][3] == "2 × 30 mm"
    assert [(row[2], row[3].value) for row in sheet(design, "Pieces to order").rows] == [
        ("board of 1200 × 600 × 30 mm", math.ceil(1.05 * 2 * 10 / 0.72))
    ]
    design = lining([solid(BOARD, 125)], area="10 m^2")
    *rows, _total = (to_order := sheet(design, "Pieces to order")).rows
    plies = [ply.split(" × ") for ply in sheet(design, "Bill of materials").rows[0][3].split(" + ")]
    assert [(row[2].rpartition(" × ")[2], row[3].value) for row in rows] == [
        (thickness, math.ceil(1.05 * int(number) * 10 / 0.72)) for number, thickness in plies
    ]
    assert "Counted by volume" in to_order.note
    assert not [each for each in design.details.sheets if each.role == "appendix"]


@pytest.mark.parametrize("thickness", [125, 200, 350])
def test_fibre_modules_are_as_thick_as_their_layer_and_counted_by_area(thickness):
    layers = [solid("ceramic-fibre-module-160", thickness), solid(BLANKET, 25)]
    wall = lining(layers, area="10 m^2")
    assert wall.outputs["layers.1.piece_count"] == wall.outputs["layers.1.order_count"] == 113  # 10.5 m² / 0.305²
    box = lining(layers, **BOX)
    volume = np.prod(np.array([692, 462, 384]) + 2 * thickness) - 692 * 462 * 384
    to_order = sheet(box, "Pieces to order")
    assert to_order.rows[0][2] == f"module of 305 × 305 × {thickness} mm"
    assert to_order.rows[0][3].value == math.ceil(1.05 * volume / (305 * 305 * thickness))
    assert "not laid out: wall 1. The modules' supplier" in to_order.note
    assert all("module" not in row[1] for row in sheet(box, "Cut list").rows)


def test_a_roof_that_is_not_laid_out_still_covers_the_walls_that_are():
    box = {"geometry": "box", "length": "800 mm", "width": "600 mm", "height": "700 mm"}
    walls, outside = [solid(BRICK, 230), solid(BOARD, 50)], 1.36 * 1.16
    modules = lining(walls, roof_layers=[solid("ceramic-fibre-module-160", 200)], **box)
    assert modules.outputs["roof_layers.1.order_count"] == math.ceil(1.05 * outside / 0.305**2) == 18
    cast = lining(walls, roof_layers=[solid("insulating-castable-1430", 200)], **box)
    mass = outside * 0.2 * cast.study.catalog.get("materials", "insulating-castable-1430").values["density"]
    assert cast.outputs["roof_layers.1.order_count"] == math.ceil(1.05 * mass / 25)
    for design in (modules, cast):
        *_, roof, total = sheet(design, "Pieces to order").rows
        assert roof[3].value == design.outputs["roof_layers.1.order_count"]
        assert total[-1].value == pytest.approx(design.outputs["purchase_cost"])


def test_a_round_wall_under_a_flat_lid_is_ordered_as_a_plain_ring_with_its_floor():
    kiln = {"geometry": "capped-cylinder", "axis": "vertical", "diameter": "600 mm", "length": "700 mm"}
    design = lining([solid(BRICK, 114)], roof_layers=[solid(BOARD, 100)], **kiln)
    volume = math.pi * (0.414**2 * 0.814 - 0.3**2 * 0.7)
    assert design.outputs["layers.1.order_count"] == math.ceil(1.05 * volume / (0.23 * 0.114 * 0.064))


def test_a_module_is_never_stacked_and_says_if_it_is_no_stock_size():
    layer = solid("ceramic-fibre-module-160", 237) | {"piece_thickness": "200 mm"}
    design = lining([layer], area="10 m^2")
    assert design.outputs["layers.1.order_count"] == design.outputs["layers.1.piece_count"] == 113
    assert sheet(design, "Bill of materials").rows[0][3] == "made to order"
    assert any("piece_thickness" in text for text in design.study.warnings)


def test_a_lining_with_too_many_pieces_is_counted_by_volume_and_says_so():
    design = lining([solid(BRICK, 230)], geometry="box", length="40 m", width="10 m", height="8 m")
    assert design.outputs["layers.1.order_count"] == design.outputs["layers.1.piece_count"]
    assert "A cut list has at most" in sheet(design, "Pieces to order").note


def test_a_size_that_is_advised_does_save_cutting():
    def cut(design):
        return sum(row[3].value for row in sheet(design, "Cut list").rows if not row[2].startswith("brick of"))

    design = lining([solid(BRICK, 114)], **BOX | {"height": "402 mm"})
    note = sheet(design, "Pieces to order").note
    better = lining([solid(BRICK, 114)], **BOX | {"height": "385 mm"})
    assert (
        f"{cut(design):.0f} pieces are cut to size now, but only {cut(better):.0f} at an inside height of 385" in note
    )


def test_two_halves_come_from_one_board_and_inches_are_fractions():
    floor = [solid(BOARD, 50)]
    sizes = {"geometry": "box", "length": "1700 mm", "width": "1100 mm", "height": "500 mm"}
    design = lining([solid(BLANKET, 50)], **sizes, floor_layers=floor)
    assert design.outputs["floor_layers.1.order_count"] == 1800 * 1200 / (1200 * 600)
    with units.display_system("us"):
        assert [cut_size(size) for size in (0.002, 0.209, 0.254)] == ["1/16 in", "8 1/4 in", "10 in"]


def test_shields_have_their_blanks():
    design = lining([shields(2, "molybdenum")], geometry="capped-cylinder", diameter="500 mm", length="700 mm")
    assert sheet(design, "Pieces to order").rows[0][3].value == 6
    assert "1572 × 700 mm, rolled to 500 mm" in sheet(design, "Blanks of the shields").rows[0][2]


def test_only_a_search_that_asks_for_the_order_lays_anything_out(monkeypatch):
    study = load_study("batch-kiln-lining")
    rows = study.space.sample(20, np.random.default_rng(0))
    asked = evaluate_rows(study, rows, wanted=frozenset({"purchase_cost"}))
    np.testing.assert_array_equal(asked["purchase_cost"], evaluate_rows(study, rows)["purchase_cost"])
    assert (asked["purchase_cost"] > asked["capital_cost"]).all()
    monkeypatch.delattr(order, "Orders")
    assert "purchase_cost" not in evaluate_rows(study, rows, wanted=frozenset()).result.outputs
