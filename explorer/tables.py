"""Results as pandas frames, and as the HTML that a notebook shows."""

from collections.abc import Iterable, Mapping, Sequence
from html import escape
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

_MOST_ROWS = 20


def frame(records: Iterable[Any], *columns: str, index: Sequence[str] = ()) -> "pd.DataFrame":
    """Each record is a mapping, or a row that starts with its index."""
    import pandas as pd

    table = pd.DataFrame(list(records), columns=[*index, *columns])
    return table.set_index(list(index)) if index else table


def tables_html(title: str, text: str, tables: Mapping[str, "pd.DataFrame"], warnings: Sequence[str] = ()) -> str:
    """Each table stands under the name of its attribute. Empty ones are left out."""
    parts = [f"<p><b>{escape(title)}</b><br>{escape(text)}</p>"]
    for name, table in tables.items():
        units = table.attrs.get("units", {})
        headed = table.rename(columns={key: f"{key} [{unit}]" for key, unit in units.items() if unit})
        html = headed.to_html(max_rows=_MOST_ROWS, float_format="{:.4g}".format, na_rep="")
        parts += [f"<p><code>.{escape(name)}</code></p>{html}"] if len(table) else []
    return "".join([*parts, *(f"<p>Warning: {escape(each)}</p>" for each in warnings)])
