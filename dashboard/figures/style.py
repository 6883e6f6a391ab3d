"""The look that all figures share."""

import html
import math
import textwrap
from typing import Any

import numpy as np

from objectives.arrays import Floats
from objectives.contract.details import Points
from objectives.units import Unit
from studies.wording import plain

Figure = dict[str, Any]

INK, MUTED, GRID, ACCENT, BROKEN = "#1f2933", "#5f6b7a", "#e6e9ee", "#c2410c", "#b42318"
FONT = '-apple-system, BlinkMacSystemFont, "Segoe UI", Roboto, "Liberation Sans", Arial, sans-serif'
# Okabe and Ito's palette for lines and points, and Paul Tol's light one for areas: both are colour-blind safe.
LINES = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#6b5b00", "#000000")
AREAS = ("#eedd88", "#77aadd", "#44bb99", "#ffaabb", "#bbcc33", "#ee8866", "#aaaa00", "#b8a9d9", "#c9c9c9")


class KeyColours(dict[str, str]):
    """Gives each key a colour as it first appears, so that a design's drawings and plots agree."""

    def __missing__(self, key: str) -> str:
        self[key] = AREAS[sum(colour in AREAS for colour in self.values()) % len(AREAS)]
        return self[key]


def text(words: str, width: int = 0) -> str:
    """Plotly reads some HTML in every label, so all words go through here. `width` wraps them."""
    words = plain(words)
    lines = textwrap.wrap(words, width, break_long_words=False) if width else [words]
    return "<br>".join(html.escape(line, quote=False).replace("%{", "%&#123;") for line in lines)


def numbers(values: Points, unit: Unit | None = None) -> list[Any]:
    """In display units, as JSON takes them, and to nine digits: an axis would zoom in on a flat curve's float noise."""
    array = np.asarray(values, dtype=float)
    shown = unit.to_display(array) if unit else array
    with np.errstate(all="ignore"):
        scale = 10.0 ** np.clip(8 - np.floor(np.log10(np.abs(shown))), -300, 300)
        plain = np.asarray(np.round(shown * scale) / scale, dtype=object)
    plain[~np.isfinite(shown)] = None
    return list(plain.tolist())


def axis(title: str, log: bool = False, **more: Any) -> dict[str, Any]:
    return {
        "title": {"text": text(title, 38), "standoff": 8},
        "type": "log" if log else "linear",
        "gridcolor": GRID,
        "linecolor": "#aab2bd",
        "zeroline": False,
        "ticklabelstandoff": 4,
        "automargin": True,
        "exponentformat": "power",
        "minexponent": 3 if log else 6,
        **more,
    }


def log_ticks(shown: Floats) -> dict[str, Any]:
    """Plotly labels every digit of a short logarithmic axis, and those labels run into each other."""
    positive = shown[np.isfinite(shown) & (shown > 0)]
    decades = float(np.ptp(np.log10(positive))) if len(positive) else 0.0
    if decades > 2.2:
        return {"dtick": math.ceil(decades / 7)}
    return {"minorloglabels": "complete", "tickformat": ",~g"} | ({"dtick": "D2"} if decades > 0.7 else {})


def round_values(low: float, high: float, most: float) -> list[float]:
    """The multiples of a round step between two values, for about `most` steps or fewer."""
    rough = (high - low) / most if high > low else 1.0
    decade = 10.0 ** math.floor(math.log10(rough))
    step = next(decade * size for size in (1, 2, 5, 10) if decade * size >= rough)
    return [step * count for count in range(math.ceil(low / step), math.floor(high / step) + 1)]


def layout(height: int = 300, **more: Any) -> dict[str, Any]:
    return {
        "height": height,
        "font": {"family": FONT, "size": 12, "color": INK},
        "margin": {"l": 56, "r": 16, "t": 12, "b": 44},
        "paper_bgcolor": "rgba(0,0,0,0)",
        "plot_bgcolor": "rgba(0,0,0,0)",
        "colorway": LINES,
        "hoverlabel": {"bgcolor": "white", "font": {"color": INK}, "align": "left", "namelength": -1},
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "maxheight": 0.45},
        **more,
    }
