"""In the preview: which block of columns is read, and single rows or columns put in or left out.

Each control only changes the URL's `columns`, which holds one entry on each line.
"""

from collections.abc import Iterable
from typing import Any

from dash import Dash, Input, Output, State, dcc, html

from bngc_dash.preparing.choices import Reading
from bngc_dash.reading import Matrix
from bngc_dash.reading.record import LEAVE_OUT, PUT_IN, entries
from bngc_dash.web import page, widgets
from bngc_dash.web.ids import Id
from bngc_dash.web.parts import script

_BLOCK = "block"
_MOST_LISTED = 300  # a dropdown takes a second to index a proteome's names; typing finds the rest
_SINGLES = {LEAVE_OUT: ("leave-out", "Leave out"), PUT_IN: ("put-in", "Put in")}


def register(app: Dash) -> None:
    for control, _ in _SINGLES.values():
        app.clientside_callback(
            script("narrowList"),
            Output(control, "options"),
            Input(control, "search_value"),
            State(control, "value"),
            State(f"{control}-names", "data"),
            prevent_initial_call=True,
        )

    @app.callback(Input(_BLOCK, "value"), State(_BLOCK, "placeholder"), prevent_initial_call=True)
    def choose_block(label: str | None, shown: str) -> None:
        if label and label != shown:
            page.go(replace=True, columns=label)

    @app.callback(
        State(Id.UPLOAD, "data"),
        *(Input(control, "value") for control, _ in _SINGLES.values()),
        prevent_initial_call=True,
    )
    def choose_one(chosen: dict[str, str], *names: str | None) -> None:
        if added := [mark + name for mark, name in zip(_SINGLES, names, strict=True) if name]:
            page.go(replace=True, **_address([*entries(chosen.get("columns")), *added]))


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
    present = [*matrix.values.index, *matrix.values.columns]
    absent = [name for name in matrix.aside if PUT_IN + name not in given]
    pickers = [
        _picker(control, label, names)
        for (control, label), names in zip(_SINGLES.values(), (present, absent), strict=True)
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


def _picker(control: str, label: str, names: Iterable[str]) -> html.Div:
    listed = list(dict.fromkeys(names))
    hint = "Find by name" if listed else "None set aside"
    first = listed[:_MOST_LISTED]
    dropdown = dcc.Dropdown(first, id=control, placeholder=hint, disabled=not listed, maxHeight=300)
    held = dcc.Store(f"{control}-names", data={"names": listed, "most": _MOST_LISTED})
    return html.Div([widgets.field(label, dropdown), held])


def _undo(entry: str, given: list[str]) -> html.Button:
    text = f"Columns like {entry}"
    for mark, did in ((LEAVE_OUT, "Left out"), (PUT_IN, "Put in")):
        if entry.startswith(mark):
            text = f"{did} {entry.removeprefix(mark)}"
    rest = _address(other for other in given if other != entry)
    return widgets.button(f"{text} ✕", "chip", f"Undo: {text}", go=rest)


def _address(chosen: Iterable[str]) -> dict[str, Any]:
    return {"columns": "\n".join(dict.fromkeys(chosen)) or None}
