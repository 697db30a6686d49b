"""Show a table of any length, whose rows stay on the server (see paging.py)."""

import json
import re
from statistics import fmean
from typing import Any

import dash_ag_grid as dag
import pandas as pd
from dash import dcc, html

from bngc_dash.figures.theme import FONT
from bngc_dash.storage.home import new_id
from bngc_dash.storage.tables import keep_table
from bngc_dash.web.components import paging
from bngc_dash.web.components.widgets import clipped


def grid(frame: pd.DataFrame, height: int = 440, **more: Any) -> html.Div:
    """Make a table of any length, which the server sorts, filters and pages (see paging.py).

    The frame's index gives the IDs by which a click names a row, so it must not repeat.
    """
    theme = f"themeQuartz.withParams({{fontFamily: {json.dumps(FONT)}, fontSize: 13, spacing: 6}})"
    options: dict[str, Any] = {
        "enableCellTextSelection": True,
        "theme": {"function": theme},
        "animateRows": False,
        # Tab leaves the table, which may have thousands of cells. The arrow keys move within it.
        "tabToNextCell": {"function": "false"},
        "tabToNextHeader": {"function": "false"},
    }
    options["suppressContentVisibilityAuto"] = True  # or screen readers find it empty off screen
    grid_id = more.pop("id", f"grid-{new_id()}")
    paged: dict[str, Any] = {}
    if len(frame):
        options |= {"cacheBlockSize": paging.MOST_ROWS, "maxBlocksInCache": 10}
        # Dash's own source of rows, which tables.js replaces, leaves its request open for ever.
        options["maxConcurrentDatasourceRequests"] = -1
        rows = frame if frame.index.is_unique else frame.reset_index(drop=True)
        paged = {"data-table": keep_table(rows), "data-grid": grid_id}
    source: dict[str, Any] = {"rowModelType": "infinite"} if paged else {"rowData": []}
    lines = max((len(_plain(name)) // 9 for name in frame), default=0)  # of a wrapped heading
    needed = 46 + 16 * max(lines - 1, 0) + 36 * max(len(frame), 2)
    component = dag.AgGrid(
        id=grid_id,
        columnDefs=[_column(place, *column) for place, column in enumerate(frame.items())],
        defaultColDef={"flex": 1, "cellDataType": False, "minWidth": 105}
        | {"wrapHeaderText": True, "autoHeaderHeight": True},  # what tells two apart may come last
        dashGridOptions=options,
        getRowId="params.data.key",
        style={"height": min(height, needed)},
        **more | source,
    )
    search = dcc.Input(type="text", placeholder="Search all rows")
    label = html.Label([html.Span("Search all rows", className="unseen"), search])
    tools = html.Div([label, html.Span(className="row-count")], className="table-tools")
    is_long = needed > height
    content = [tools if is_long else None, html.Div(component, key=str(bool(paged)))]
    return html.Div(content, **paged)


def _column(position: int, name: Any, column: pd.Series) -> dict[str, Any]:
    field = paging.field_of(position)
    heading = re.sub(
        r"\b([PpQq])[ -]value", lambda found: f"{found[1].lower()}-value", _plain(name)
    )
    if paging.is_number(column):
        look: dict[str, Any] = {"filter": "agNumberColumnFilter"}
        kinds = list(paging.NUMBER_FILTERS)
    else:
        length = fmean([len(str(cell)) for cell in column.head(paging.MOST_ROWS)] or [0])
        look = {"flex": 7 if length > 30 else 2, "minWidth": min(105 + 5 * length, 260)}
        look |= {"tooltipField": field, "filter": "agTextColumnFilter"}
        kinds = list(paging.TEXT_FILTERS)
    filtering = {"filterOptions": kinds, "maxNumConditions": 1}
    return look | {"field": field, "headerName": heading, "filterParams": filtering}


def _plain(name: Any) -> str:
    return clipped(str(name)[:1].upper() + str(name)[1:].replace("_", " "))
