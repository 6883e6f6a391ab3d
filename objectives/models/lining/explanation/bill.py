"""The bill of materials of one lining, what to order for it, and its cut list."""

import math
from collections.abc import Sequence

import numpy as np

from objectives import units
from objectives.contract import Entry, Result
from objectives.contract.details import Amount, Details, Sheet
from objectives.models.lining import pieces
from objectives.models.lining.anchors import explain as anchors
from objectives.models.lining.anchors.layout import has_anchors
from objectives.models.lining.ordering import cut_list
from objectives.models.lining.ordering.cutting import Layout
from objectives.models.lining.ordering.faces import MOST_PIECES, MOST_PLIES, Body, Coat
from objectives.models.lining.ordering.order import Line, Orders
from objectives.models.lining.ordering.stock import plies_of
from objectives.models.lining.ordering.words import counted, layer_name, material_name, trade_size, unit_size
from objectives.models.lining.shell import Shell, SteadyFace
from objectives.units import show

ORDER_TITLE = "Pieces to order"
_BILL_COLUMNS = ("Layer", "Material", "Thickness", "From stock", "Net area", "Net mass", "Net cost")
_ORDER_COLUMNS = ("For", "Material", "Size of a piece", "Pieces", "Of these spare", "Cost")
_THICK_BLANKET = 0.03
_OF_MODULES = "The modules' supplier plans their rows and their compression. Each module needs a fixing of its own."
_NOMINAL = "Sizes in inches name the nearest trade size. Counts and cuts are for the catalog's size in millimetres."
_Row = list[str | Amount]


def bill(shell: Shell, solved: Sequence[SteadyFace], result: Result) -> Details:
    orders = Orders(shell, solved)
    body, layout = orders.body(0), orders.layout(0)
    coats = [coat for coat in body.coats if coat.kind != "gap"]
    details = cut_list.cut_list(body, layout) if layout else Details()
    left_out = f"Not listed: {', '.join(_left_out(orders, body))}."
    details.sheets[:0] = [
        Sheet("Bill of materials", _BILL_COLUMNS, [_layer_row(orders, coat) for coat in coats], "bill", left_out),
        *anchors.bill(solved),
        _order(orders, coats, _note(orders, body, layout), result),
    ]
    return details


def _mass_and_cost(orders: Orders, path: str, volume: float) -> tuple[Amount, Amount]:
    material = orders.layers[path].material
    mass, guessed = volume * material.number("density")[0], material.at(0).estimates
    cost = mass * material.number("price_per_kg")[0]
    return Amount(mass, units.MASS, "density" in guessed), Amount(cost, units.MONEY, "price_per_kg" in guessed)


def _layer_row(orders: Orders, coat: Coat) -> _Row:
    volume = orders.volumes[coat.path][0]
    return [
        layer_name(coat.path),
        material_name(coat.material),
        Amount(coat.thickness, units.LENGTH),
        _from_stock(coat),
        Amount(volume / coat.thickness, units.AREA),
        *_mass_and_cost(orders, coat.path, volume),
    ]


def _from_stock(coat: Coat) -> str:
    if coat.kind == "shields":
        return counted(coat.sheets, "sheet")
    if pieces.is_module(coat.material):
        is_stocked = any(
            pieces.fits(size, coat.thickness) for size in coat.material.values.get("stock_thicknesses", ())
        )
        return f"1 × {trade_size(coat.thickness)}" if is_stocked else "made to order"
    is_known = coat.piece_thickness or coat.material.values.get("stock_thicknesses")
    if not is_known and coat.material.values.get("sold_as") in ("board", "roll"):
        return "ask which thicknesses are sold"
    texts = []
    for plies in plies_of(coat.material, coat.thickness, coat.piece_thickness):
        thinned = f" thinned to {show(plies.thickness, units.LENGTH, digits=3)}" if plies.is_thinned else ""
        texts.append(f"{plies.number} × {trade_size(plies.stock.depth)}{thinned}")
    return " + ".join(texts)


def _order(orders: Orders, coats: Sequence[Coat], note: str, result: Result) -> Sheet:
    """One row for each stock size, whichever layers use it."""
    alike: dict[tuple[Entry, tuple[float, ...]], list[Line]] = {}
    for line in orders.lines(0):
        alike.setdefault((line.stock.material, line.stock.sides), []).append(line)
    rows = []
    for coat in coats:
        rows += [_stock_row(orders, lines) for lines in alike.values() if lines[0].layer == coat.path]
        rows += [] if _is_sold_in_pieces(coat) else [_bulk_row(orders, coat)]
    if any(line.stock.kind == "roll" and line.stock.depth > _THICK_BLANKET for line, *_ in alike.values()):
        note += " Thick blanket often comes in shorter rolls: check the material's piece_length."
    if alike and units.LENGTH.symbol() == "in":
        note += f" {_NOMINAL}"
    if "anchor_cost" in result.outputs and (cost := result["anchor_cost"][0]) > 0:
        rows.append(["anchors", "as listed above", "", "", "", Amount(cost, units.MONEY, estimate=True)])
    if len(rows) > 1:
        costs = [row[-1] for row in rows if isinstance(row[-1], Amount)]
        total = Amount(math.fsum(cost.value for cost in costs), units.MONEY, any(cost.estimate for cost in costs))
        rows.append(["Total", "", "", "", "", total])
    return Sheet(ORDER_TITLE, _ORDER_COLUMNS, rows, "bill", note)


def _is_sold_in_pieces(coat: Coat) -> bool:
    return coat.kind == "solid" and pieces.has_piece_size(coat.material)


def _stock_row(orders: Orders, lines: Sequence[Line]) -> _Row:
    stock, spares = lines[0].stock, [line.spare for line in lines if line.spare is not None]
    costs = [_mass_and_cost(orders, line.layer, line.units * stock.volume)[1] for line in lines]
    return [
        ", ".join(dict.fromkeys(layer_name(line.layer) for line in lines)),
        material_name(stock.material),
        unit_size(stock),
        Amount(sum(line.units for line in lines), units.COUNT),
        Amount(sum(spares), units.COUNT) if len(spares) == len(lines) else "",
        Amount(sum(cost.value for cost in costs), units.MONEY, costs[0].estimate),
    ]


def _bulk_row(orders: Orders, coat: Coat) -> _Row:
    """Bags, shields, and materials that have no stock size."""
    layer, volume = orders.layers[coat.path], orders.needed(0)[coat.path]
    number: str | Amount = ""
    if coat.kind == "shields":
        size = f"blank of {show(coat.thickness, units.LENGTH)} sheet, cut to size"
        if layout := orders.layout(0):
            number = Amount(sum(face.copies for face in layout.faces if face.ply.coat == coat), units.COUNT)
    elif pieces.is_counted(coat.material):
        bags = pieces.piece_count(orders.inputs, layer, np.array([volume]))[0]
        mass = layer.material.number("bag_mass")[0]
        size, number = f"bag of {show(mass, units.MASS)}", Amount(bags, units.COUNT)
        volume = bags * mass / layer.material.number("density")[0]
    else:
        size = f"not known: order {show(volume / coat.thickness, units.AREA, digits=3)}, and add for cutting"
    cost = _mass_and_cost(orders, coat.path, volume)[1]
    return [layer_name(coat.path), material_name(coat.material), size, number, "", cost]


def _note(orders: Orders, body: Body, layout: Layout | None) -> str:
    texts = []
    solids = [coat for coat in body.coats if coat.kind == "solid" and pieces.is_counted(coat.material)]
    if by_volume := [coat for coat in solids if not (layout and body.lays_out(coat))]:
        which = ", ".join(layer_name(coat.path) for coat in by_volume)
        waste = units.figure(100 * orders.inputs["waste_fraction"][0], 3)
        texts.append(f"Counted by volume, with {waste} % for waste, and not laid out: {which}.")
        flat = [coat for coat in by_volume if not pieces.is_module(coat.material)]
        texts.append(_why_not_laid_out(body, flat))
        texts.append(_OF_MODULES if len(flat) < len(by_volume) else "")
    texts.append(cut_list.advice(body, layout) if layout else "")
    return " ".join(filter(None, texts))


def _why_not_laid_out(body: Body, coats: Sequence[Coat]) -> str:
    if not any(map(_is_sold_in_pieces, coats)):
        return ""
    if body.geometry == "plane":
        return "A plane has no edges to cut to, so add for your wall's."
    if any(map(body.lays_out, coats)):
        return f"A cut list has at most {MOST_PIECES:,} pieces in {MOST_PLIES} plies."
    return 'Cutting a round wall from flat pieces wastes more. For a cut list, give it as geometry = "polygon".'


def _left_out(orders: Orders, body: Body) -> list[str]:
    sold_as = {coat.material.values.get("sold_as") for coat in body.coats if coat.kind == "solid"}
    needs = {
        "casing": True,
        "mortar": "brick" in sold_as,
        "blanket between the rows of modules": "module" in sold_as,
        "formwork": "bag" in sold_as,
        "anchors or pins": bool(sold_as - {"brick"}) and not has_anchors(orders.inputs),
        "spacers and pins of the shields": any(coat.kind == "shields" for coat in body.coats),
        "the parts that are given as bridges": "bridges" in orders.inputs,
    }
    return [name for name, is_needed in needs.items() if is_needed]
