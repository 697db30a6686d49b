"""Let the preview choose the block of columns to read, and put single ones in or leave them out.

Each control only changes the URL's `columns`, which holds one entry on each line.
"""

from collections.abc import Iterable
from typing import Any

from dash import Dash, Input, Output, State, html, no_update

from bngc_dash.preparing.choices import Reading
from bngc_dash.reading import Matrix
from bngc_dash.reading.record import LEAVE_OUT, PUT_IN, entries
from bngc_dash.storage.uploads import find_upload
from bngc_dash.web.components import widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.components.parts import script

_BLOCK = "block"
_SINGLES = {LEAVE_OUT: ("leave-out", "Leave out"), PUT_IN: ("put-in", "Put in")}


def register(app: Dash) -> None:
    app.clientside_callback(
        script("chooseBlock"),
        Input(_BLOCK, "value"),
        State(_BLOCK, "placeholder"),
        prevent_initial_call=True,
    )
    for mark, (control, _) in _SINGLES.items():
        app.clientside_callback(
            script("chooseSingle"), Input(control, "value"), prevent_initial_call=True
        )

        @app.callback(
            Output(control, "options"),
            Input(control, "search_value"),
            State(Id.UPLOAD, "data"),
            prevent_initial_call=True,
        )
        def search(typed: str | None, address: dict[str, str], mark: str = mark) -> Any:
            if "upload" not in address:
                return no_update
            reading = Reading.picked(address)
            matrix = find_upload(address["upload"]).matrix(reading)
            return widgets.listed(_on_offer(mark, matrix, reading), typed)


def fields(matrix: Matrix, reading: Reading) -> list[Any]:
    given = entries(reading.columns)
    sizes = {
        block.label: f"{block.label} ({block.size:,})" if block.size > 1 else block.label
        for block in matrix.blocks
    }
    used = "\n".join(block.label for block in matrix.blocks if block.used)
    if "\n" in used:
        sizes[used] = " and ".join(sizes[label] for label in entries(used))
    elif len(sizes) == 2 and matrix.blocks[0].size > 1:  # they may be two groups of samples
        sizes["\n".join(sizes)] = "Both, as different samples"
    block = widgets.choice(_BLOCK, sizes, used or None, placeholder=used or "Chosen by a pattern")
    pickers = [
        _picker(control, label, _on_offer(mark, matrix, reading))
        for mark, (control, label) in _SINGLES.items()
    ]
    undo = [_undo(entry, given) for entry in given if entry not in entries(used)]
    single = html.Details(
        [
            html.Summary("Leave out or put in a row or column"),
            html.Div([html.Div(pickers, className="two"), html.Div(undo, className="chips")],
                     className="stack"),
        ],
        open=bool(undo),
        id="singles",
    )  # fmt: skip
    return [widgets.field("Columns of values", block), single] if sizes else [single]


def _on_offer(mark: str, matrix: Matrix, reading: Reading) -> dict[str, str]:
    """Return the entries that could be added to `columns`, each with the name that it shows."""
    names = [*matrix.values.index, *matrix.values.columns] if mark == LEAVE_OUT else matrix.aside
    given = entries(reading.columns)
    return {mark + name: name for name in names if mark + name not in given}


def _picker(control: str, label: str, offered: dict[str, str]) -> html.Div:
    hint = "Find by name" if offered else "None set aside"
    more = {"placeholder": hint, "disabled": not offered, "searchable": True, "maxHeight": 300}
    return widgets.field(label, widgets.choice(control, offered, None, **more))


def _undo(entry: str, given: list[str]) -> html.Button:
    text = f"Columns like {entry}"
    for mark, did in ((LEAVE_OUT, "Left out"), (PUT_IN, "Put in")):
        if entry.startswith(mark):
            text = f"{did} {widgets.clipped(entry.removeprefix(mark))}"
    rest = _address(other for other in given if other != entry)
    return widgets.button(f"{text} ✕", "chip", f"Undo: {text}", go=rest)


def _address(chosen: Iterable[str]) -> dict[str, Any]:
    return {"columns": "\n".join(dict.fromkeys(chosen)) or None}
