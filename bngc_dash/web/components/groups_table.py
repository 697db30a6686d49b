"""Show the samples' groups in a table that takes typing, and make a sample sheet of what is typed.

assets/groups.js draws the table, and keeps its edited columns in a hidden field as JSON. Every
button reads that field, so what was typed is what is analysed.
"""

import json
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import pandas as pd
from dash import Dash, Input, Output, State, dcc, html, no_update

from bngc_dash.preparing.annotations.name_parts import GROUP, SUBJECT, parts_of_names
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.reading import Matrix
from bngc_dash.samples.question import Question
from bngc_dash.samples.variables import variables_of
from bngc_dash.storage.uploads import Upload, keep_content
from bngc_dash.web.components import widgets
from bngc_dash.web.components.parts import script
from bngc_dash.web.components.question_form import QuestionForm

_FILE_NAME = "groups.csv"
_MOST_SAMPLES, _MOST_COLUMNS = 500, 3


@dataclass(frozen=True)
class Groups:
    """Groups are the samples' columns before any typing, with the ID of their sheet."""

    matrix: Matrix
    sheet_id: str | None = None

    def with_typing(self, typed: str | None) -> pd.DataFrame | None:
        """Return all the columns as corrected, or None if nothing was typed over this sheet."""
        edits = json.loads(typed or "{}")
        if not edits or edits["sheet"] != self.sheet_id:
            return None
        table = self.matrix.annotations.fillna("")
        for name, cells in edits["columns"]:
            column = pd.Series(cells, edits["samples"], dtype="str").str.strip()
            before = table.get(name, pd.Series("", table.index))
            column = column.reindex(table.index).fillna(before)
            # A sheet's empty cell would leave in place what the matrix's own file says.
            table[name] = column.mask((column == "") & (before != ""), "unknown")
        return table if (table != "").any(axis=None) else None

    def typed_sheet(self, typed: str | None) -> Upload | None:
        table = self.with_typing(typed)
        return None if table is None else keep_content(_as_csv(table), _FILE_NAME)

    def cells(self, asked: dict[str, Any]) -> dict[str, Any]:
        """Return the columns to show: the question's first, and blank ones for what it lacks."""
        sheet, samples = self.matrix.annotations.fillna(""), list(self.matrix.values.index)
        parts, taken = parts_of_names(samples), {name.casefold() for name in sheet}
        used = [name for name in (asked.get("test"), asked.get("subject")) if name in sheet]
        columns = {name: list(sheet[name]) for name in [*used, *sheet]}
        columns = dict(list(columns.items())[:_MOST_COLUMNS])
        for part, role in ((GROUP, "test"), (SUBJECT, "subject")):
            if part not in taken and asked.get(role) not in sheet:
                columns[part] = parts.get(part, [""] * len(samples))
        return {"sheet": self.sheet_id, "samples": samples, "columns": list(columns.items())}


@dataclass(frozen=True)
class GroupsTable:
    """A groups table stands under one question form, and takes typed groups."""

    form: QuestionForm

    def layout(self) -> html.Details:
        own = self.form.id
        save = html.Button("Save it as a sheet", id=own("save"), className="quiet")
        parts = [
            html.Summary("Type or correct the samples' groups", id=own("groups-open")),
            html.Div(id=own("groups"), className="groups"),
            widgets.note(["Type in a cell, or paste a column from a spreadsheet. ", save]),
            dcc.Store(own("cells")),
            dcc.Download(own("sheet-file")),
        ]
        return html.Details(parts)

    def register(self, app: Dash, groups_of: Callable[..., Groups | None], *sources: Any) -> None:
        """`groups_of` is given the values of `sources`, whose inputs redraw an opened table."""
        own, typed = self.form.id, State(self.form.typed, "value")

        @app.callback(
            output=Output(own("cells"), "data"),
            inputs={
                "opened": Input(own("groups-open"), "n_clicks"),
                "asked": (State(self.form.held, "value"), State(own("offer"), "data")),
                "more": list(sources),
            },
            prevent_initial_call=True,
        )
        def fill(opened: int | None, asked: tuple[Any, Any], more: list[Any]) -> Any:
            if not opened or not (groups := groups_of(*more)):
                return no_update
            if len(groups.matrix.values) > _MOST_SAMPLES:
                return {
                    "refusal": f"With over {_MOST_SAMPLES} samples, add a sample sheet instead."
                }
            held, offer = asked
            return groups.cells(json.loads(held) if held else (offer or {}).get("guess", {}))

        app.clientside_callback(
            script("drawGroups"),
            Input(own("cells"), "data"),
            State(own("groups"), "id"),
            State(self.form.typed, "id"),
            prevent_initial_call=True,
        )

        @app.callback(
            Output(own("sheet-file"), "data"),
            Input(own("save"), "n_clicks"),
            typed,
            State(own("cells"), "data"),
            *(State(source.component_id, source.component_property) for source in sources),
            prevent_initial_call=True,
        )
        def save(clicks: int | None, edits: str | None, cells: Any, *more: Any) -> Any:
            if not clicks or not (groups := groups_of(*more)):
                return no_update
            table = groups.with_typing(edits)
            if table is None and cells and "columns" in cells:  # as shown, to fill in elsewhere
                table = groups.with_typing(json.dumps(cells))
            content = _as_csv(groups.matrix.annotations if table is None else table)
            return dcc.send_bytes(content, _FILE_NAME)


def still_askable(question: Question, dataset: Dataset) -> Question:
    """Drop the groups that typing has just renamed, of which the form may not have heard yet."""
    column = variables_of(dataset).get(question.test or "")
    pools = dict(text.split("=", 1) for text in question.pool)
    known = {*(column.levels if column else ()), *pools}
    baseline = question.baseline if question.baseline in known else None
    order = question.order if known.issuperset(question.order) else ()
    return replace(question, baseline=baseline, order=order)


def _as_csv(table: pd.DataFrame) -> bytes:
    heading = "sample name" if "sample" in table else "sample"
    return table.to_csv(index_label=heading).encode("utf-8-sig")  # the mark is for Excel
