"""List this browser's results, to reopen, name and delete."""

import time
from collections.abc import Iterator
from typing import Any

from dash import ALL, Dash, Input, Output, State, ctx, dcc, html

from bngc_dash.storage.drafts import find_draft
from bngc_dash.storage.recent import Entry, Recent
from bngc_dash.storage.results import delete_result, is_saved
from bngc_dash.storage.uploads import delete_upload
from bngc_dash.support.errors import InputError
from bngc_dash.web.components import page, widgets
from bngc_dash.web.components.ids import Id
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
            delete_upload(entry.id)
            recent.remove(entry.id)
            if route.get("id") == entry.id:
                page.go(replace=True, id=None)
        rows = [_row(entry, goal) for entry, goal in _listed(recent)]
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


def _listed(recent: Recent) -> Iterator[tuple[Entry, dict[str, str]]]:
    """Return each entry with the address that opens it, and drop drafts whose upload has gone."""
    for entry in recent.entries()[:_MOST_LISTED]:
        if entry.kind != "draft":
            asked = {"ask": entry.ask} if entry.ask else {}
            yield entry, {"id" if is_saved(entry.id) else "job": entry.id, **asked}
            continue
        try:
            yield entry, find_draft(entry.id).address
        except InputError:
            recent.remove(entry.id)


def _row(entry: Entry, goal: dict[str, str]) -> html.Li:
    when = time.strftime("%d %b, %H:%M:%S", time.localtime(entry.created))
    state = "Unfinished" if "job" in goal else ""
    if "upload" in goal:
        state = "Draft: the file and your choices"
    box = dcc.Input(entry.name, id={"rename": entry.id}, debounce=True, type="text")
    verb, noun = ("Continue", "the draft of ") if "upload" in goal else ("Open", "")
    return html.Li(
        [
            html.Label([html.Span("Name", className="unseen"), box]),
            widgets.button(verb, "", f"{verb} {noun}{entry.name}", open=goal),
            widgets.button("Delete", "quiet", f"Delete {noun}{entry.name}", delete=entry.id),
            html.Small(
                " · ".join(
                    filter(None, [when, state, widgets.clipped(entry.question), entry.detail])
                )
            ),
        ]
    )
