"""Lay out a report's sections as one HTML file, which opens offline and prints."""

from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
from plotly.offline import get_plotlyjs

from bngc_dash.export.report.parts import ReportTable, Section
from bngc_dash.support.wording import written_p

_MOST_ROWS = 500
_MOST_COLUMNS = 40
_MOST_CHARACTERS = 400


def render(title: str, sections: list[Section]) -> bytes:
    """Write the page. A section with no parts is left out, as is a table with no rows."""
    source = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    template = jinja2.Template(source, autoescape=True)
    shown = [section for section in sections if section.parts]
    helpers = {"kind_of": lambda part: type(part).__name__, "as_text": _as_text}
    return template.render(helpers, title=title, sections=shown, plotly=get_plotlyjs()).encode()


def _as_text(table: ReportTable) -> dict[str, Any]:
    whole = table.rows
    shown, extent = whole.iloc[:_MOST_ROWS, :_MOST_COLUMNS], f"{len(whole):,} rows"
    if len(shown) < len(whole):
        extent = f"the first {len(shown)} of {extent}"
    if shown.shape[1] < whole.shape[1]:
        extent += f", the first {shown.shape[1]} of {whole.shape[1]:,} columns"
    rows = [list(map(_cell, shown.columns, row)) for row in shown.itertuples(index=False)]
    return {"extent": extent, "columns": list(shown.columns), "rows": rows}


def _cell(heading: object, cell: Any) -> Any:
    if isinstance(cell, str):
        return cell if len(cell) <= _MOST_CHARACTERS else f"{cell[:_MOST_CHARACTERS]}…"
    if pd.isna(cell):
        return ""
    if "p_value" in str(heading) or "q_value" in str(heading):
        return written_p(cell)
    return f"{cell:.4g}" if isinstance(cell, float) else cell
