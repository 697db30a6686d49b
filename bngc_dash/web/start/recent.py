"""The list of this browser's results, to reopen, name and delete."""

import time
from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, dcc, html

from bngc_dash.storage.recent import Entry
from bngc_dash.storage.results import delete_result, is_saved
from bngc_dash.web import page, widgets
from bngc_dash.web.ids import Id
from bngc_dash.web.jobs.job import Job

_MOST_LISTED = 200


def register(app: Dash) -> None:
    @app.callback(
        Output(Id.RECENT_LIST, "children"),
        Input(Id.RECENT_OPEN, "n_clicks"),
        Input(Id.RECENT_ACTION, "data"),
        State(Id.ROUTE, "data"),
        prevent_initial_call=True,
    )
    def list_recent(_: int, action: dict[str, str], route: dict[str, str]) -> Any:
        recent = page.recent()
        # Only the browser that made a result has it listed, so a link alone cannot delete it.
        if ctx.triggered_id == Id.RECENT_ACTION and (entry := recent.find(action["delete"])):
            Job(entry.id).cancel()
            delete_result(entry.id)
            recent.remove(entry.id)
            if route.get("id") == entry.id:
                page.go(replace=True, id=None)
        rows = [_row(entry) for entry in recent.entries()[:_MOST_LISTED]]
        if not rows:
            return widgets.note("What you analyse in this browser will be listed here.")
        return [widgets.note("Type over a name to change it."), html.Ul(rows, className="recent")]

    @app.callback(Input({"rename": ALL}, "value"), prevent_initial_call=True)
    def rename(_: list[str]) -> None:
        recent = page.recent()
        for box in ctx.inputs_list[0]:
            entry = recent.find(box["id"]["rename"])
            if entry and box.get("value") and box["value"] != entry.name:
                recent.rename(entry.id, box["value"])


def _row(entry: Entry) -> html.Li:
    finished = is_saved(entry.id)
    when = time.strftime("%d %b, %H:%M", time.localtime(entry.created))
    box = dcc.Input(entry.name, id={"rename": entry.id}, debounce=True, type="text")
    target = {"id" if finished else "job": entry.id}
    return html.Li(
        [
            html.Label([html.Span("Name", className="unseen"), box]),
            html.Small(when if finished else "unfinished"),
            widgets.button("Open", "", f"Open {entry.name}", open=target),
            widgets.button("Delete", "quiet", f"Delete {entry.name}", delete=entry.id),
        ]
    )
