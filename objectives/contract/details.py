"""How a model explains one design: plain data in SI, which the dashboard and the report draw for every model alike."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Literal

from objectives.arrays import Floats
from objectives.units import LENGTH, POWER, RATIO, Unit

Points = Sequence[float] | Floats
Point = tuple[float, float]


@dataclass(frozen=True)
class Amount:
    """A number with its unit, in a table cell or a step."""

    value: float
    unit: Unit = RATIO
    estimate: bool = False


@dataclass(frozen=True)
class Axis:
    label: str
    unit: Unit = RATIO
    log: bool = False
    estimate: bool = False


@dataclass(frozen=True)
class Series:
    """A curve. NaN breaks the line."""

    name: str
    x: Points
    y: Points
    style: Literal["line", "limit", "points"] = "line"


@dataclass(frozen=True)
class Band:
    """A shaded stretch of the x axis, such as one layer. Bands and shapes of one `key` share a colour."""

    label: str
    start: float
    end: float
    key: str = ""


@dataclass(frozen=True)
class Plot:
    title: str
    x: Axis
    y: Axis
    series: Sequence[Series]
    bands: Sequence[Band] = ()


@dataclass(frozen=True)
class Map:
    """A quantity over a plane; `values[row][column]` lies at `ys[row]`, `xs[column]`."""

    title: str
    x: Axis
    y: Axis
    z: Axis
    xs: Points
    ys: Points
    values: Floats
    outlines: Sequence["Shape"] = ()
    """Drawn over a map that is to scale. A "hot" or "void" shape covers it, and any other is a line."""
    has_contours: bool = False
    """It is drawn in bands, with a labelled line between each two."""


@dataclass(frozen=True)
class Sheet:
    """A table. The build sheet prints those with the role "bill" (what to buy) or "build" (how to make a part).

    It prints an "appendix", such as a cut list, on further pages.
    One with the role "remedy" says how to mend broken limits, and is shown beside them.
    """

    title: str
    columns: Sequence[str]
    rows: Sequence[Sequence[str | Amount]]
    role: Literal["table", "bill", "build", "appendix", "remedy"] = "table"
    note: str = ""


@dataclass(frozen=True)
class Flow:
    source: str
    target: str
    value: float


@dataclass(frozen=True)
class Balance:
    """Where heat or mass goes, for a Sankey diagram. Flows are not negative and form no loop."""

    title: str
    flows: Sequence[Flow]
    unit: Unit = POWER
    duration: float = 0.0
    """For a balance of energy: the time in which it flows, so that its table can give mean powers."""
    has_own_table: bool = False
    """The model gives a `Sheet` of these flows, so none is made from them."""


@dataclass(frozen=True)
class Shape:
    """An outline in metres, with y upward. Shapes of one `key` share a colour and one line of the legend."""

    points: Sequence[Point]
    key: str = ""
    style: Literal["solid", "void", "hot", "water", "line", "dashed"] = "solid"
    """The first four are filled, the last two are open lines."""


@dataclass(frozen=True)
class Dimension:
    """A measure between two points, labelled with their distance."""

    start: Point
    end: Point
    label: str = ""


@dataclass(frozen=True)
class Label:
    at: Point
    text: str


@dataclass(frozen=True)
class Drawing:
    """A section to scale. Shapes are painted in order.

    The build sheet prints the role "whole" on its first page, and "build" (how to make a part) on its second.
    An "appendix" follows on further pages. A "detail" is shown on the screen and in the report only.
    """

    title: str
    shapes: Sequence[Shape]
    dimensions: Sequence[Dimension] = ()
    labels: Sequence[Label] = ()
    unit: Unit = LENGTH
    role: Literal["whole", "build", "appendix", "detail"] = "whole"
    is_diagram: bool = False
    """It is not to scale, and its lines are spaced for its labels, so it is not shrunk to share a column."""

    @property
    def is_long(self) -> bool:
        """It is so much wider than high that it needs the whole width of a page."""
        xs, ys = zip(*(point for shape in self.shapes for point in shape.points), strict=True)
        return bool(max(xs) - min(xs) > 3 * (max(ys) - min(ys)))


@dataclass(frozen=True)
class Line:
    """A figure of a step, with its symbol. One without a formula is given, or comes from a solver."""

    symbol: str
    name: str
    amount: Amount
    formula: str = ""
    factors: Mapping[str, Amount] = field(default_factory=dict)
    """The value of each symbol in the formula."""


@dataclass(frozen=True)
class Step:
    """One step of the calculation, for a colleague to check. `Calculation` writes steps that have `lines`."""

    title: str
    formula: str
    """The method, as free text. No numbers are put into it."""
    values: Sequence[tuple[str, Amount]]
    source: str = ""
    lines: Sequence[Line] = ()


@dataclass
class Details:
    """What a model says about one design, such as `Details(steps=calculation.steps)`."""

    drawings: list[Drawing] = field(default_factory=list)
    plots: list[Plot] = field(default_factory=list)
    maps: list[Map] = field(default_factory=list)
    sheets: list[Sheet] = field(default_factory=list)
    balances: list[Balance] = field(default_factory=list)
    steps: list[Step] = field(default_factory=list)

    @property
    def overview(self) -> Drawing | None:
        """The drawing that stands for the design on a card or in a comparison."""
        return next((drawing for drawing in self.drawings if drawing.role == "whole"), None)

    def include(self, heading: str, nested: "Details") -> None:
        """Add a nested model's details, each title under `heading`. What it draws as a whole is a part here."""
        parts = [replace(each, role="build") if each.role == "whole" else each for each in nested.drawings]
        nested = replace(nested, drawings=parts)
        for kind in fields(self):
            items = getattr(nested, kind.name)
            getattr(self, kind.name).extend(replace(item, title=f"{heading}: {item.title}") for item in items)


def rectangle(left: float, bottom: float, right: float, top: float) -> list[Point]:
    return [(left, bottom), (right, bottom), (right, top), (left, top)]


def circle(centre: Point, diameter: float, corners: int = 64) -> list[Point]:
    turns = (complex(-1) ** (2 * corner / corners) for corner in range(corners))
    return [(centre[0] + diameter / 2 * turn.real, centre[1] + diameter / 2 * turn.imag) for turn in turns]
