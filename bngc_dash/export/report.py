"""Write report.html, a single file that opens offline."""

from pathlib import Path
from typing import Any

import jinja2
import pandas as pd
from plotly.offline import get_plotlyjs

from bngc_dash.export.kinds import exports
from bngc_dash.export.tables import tables
from bngc_dash.figures.gallery import gallery
from bngc_dash.figures.view import View
from bngc_dash.support.version import installed_version

_MOST_ROWS = 500
_MOST_COLUMNS = 40
_MOST_CHARACTERS = 400


def render(shown: dict[str, pd.DataFrame], **parts: Any) -> bytes:
    source = Path(__file__).with_suffix(".html").read_text(encoding="utf-8")
    return (
        jinja2.Template(source, autoescape=True)
        .render(
            {"version": installed_version(), "captions": []} | parts,
            tables=[_table(name, table) for name, table in shown.items() if len(table)],
            plotly=get_plotlyjs(),
        )
        .encode()
    )


def report(view: View) -> bytes:
    result, content, shown = view.result, exports(view), tables(view)
    if "enrichment" in shown:
        shown["enrichment"] = shown["enrichment"].sort_values("p_value", kind="stable")
    first, plots = result.analyses[0], gallery(view).values()
    return render(
        shown | content.report_tables(),
        title=result.title,
        headline=result.headline,
        context=content.context(),
        warnings=result.warnings,
        figures={plot.title: plot.sized() for plot in plots},
        captions=[plot.caption for plot in plots],
        notes=content.notes(),
        methods=content.methods(),
        commands=list(filter(None, content.commands())),
        citations=content.citations(),
        version=first.version,
        seed=first.settings.seed,
    )


def _cell(cell: Any) -> Any:
    if isinstance(cell, str):
        return cell if len(cell) <= _MOST_CHARACTERS else f"{cell[:_MOST_CHARACTERS]}…"
    if pd.isna(cell):
        return ""
    return f"{cell:.4g}" if isinstance(cell, float) else cell


def _table(name: str, table: pd.DataFrame) -> dict[str, Any]:
    shown, extent = table.iloc[:_MOST_ROWS, :_MOST_COLUMNS], f"{len(table):,} rows"
    if len(shown) < len(table):
        extent = f"the first {len(shown)} of {extent}"
    if shown.shape[1] < table.shape[1]:
        extent += f", the first {shown.shape[1]} of {table.shape[1]:,} columns"
    return {
        "name": name.replace("_", " ").capitalize(),
        "extent": extent,
        "columns": list(shown.columns),
        "rows": [[_cell(cell) for cell in row] for row in shown.itertuples(index=False)],
    }
