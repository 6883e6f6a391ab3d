"""The outputs that count whole bricks, boards, rolls and bags."""

from objectives import units
from objectives.contract import Output

PURCHASE_COST = Output(
    "purchase_cost",
    "Cost of the whole bricks, boards, rolls and bags to order, with offcuts and spares, and of the other materials",
    units.MONEY,
    rests_on=("price_per_kg", "density"),
)


def order_count(stack: str) -> Output:
    return Output(
        f"{stack}.N.order_count",
        "Number of bricks, boards, rolls, modules or bags to order for the layer, from its cut list and with spares",
        units.COUNT,
        optional=True,
    )
