"""Each kind of detail as a picture, in the current display units.

Plotly figures are plain dicts: `plotly.graph_objects` spends longer checking one than a what-if step may take.
"""

from dashboard.figures.charts import balance_figure, map_figure, plot_figure
from dashboard.figures.drawing import drawing_svg, thumbnail_svg, to_one_scale
from dashboard.figures.style import Figure, KeyColours, axis, layout, text

__all__ = [
    "Figure",
    "KeyColours",
    "axis",
    "balance_figure",
    "drawing_svg",
    "layout",
    "map_figure",
    "plot_figure",
    "text",
    "thumbnail_svg",
    "to_one_scale",
]
