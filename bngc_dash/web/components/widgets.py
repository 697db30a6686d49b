"""Make the small pieces that the screens share. Users' text only ever becomes text nodes."""

import json
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pandas as pd
from dash import dcc, html

from bngc_dash.figures.theme import Figure
from bngc_dash.support.wording import shorten

_GRAPH_CONFIG: Any = {"displayModeBar": False, "showSendToCloud": False, "showTips": False}
_MOST_OPTIONS, _INDEX_ROOM = 300, 600_000


def button(
    label: Any,
    look: str = "",
    about: str | None = None,
    props: dict[str, Any] | None = None,
    **action: Any,
) -> html.Button:
    """Make a button whose `action` assets/actions.js carries out, such as `go` or `download`."""
    attributes: dict[str, Any] = {
        f"data-{name}": json.dumps(value) for name, value in action.items()
    }
    if about:
        attributes["aria-label"] = about
    return html.Button(label, className=look, **attributes, **props or {})


def field(label: str, control: Any, help_text: str = "") -> html.Div:
    """Give a control its label and a line of help."""
    parts = [
        html.Label(label, htmlFor=control.id),
        control,
        html.Small(help_text) if help_text else None,
    ]
    return html.Div(parts, className="field")


def choice(component_id: str, options: Mapping[Any, str], value: Any, **more: Any) -> dcc.Dropdown:
    more = {"clearable": False, "searchable": len(options) > 12, "maxHeight": 420} | more
    return dcc.Dropdown(listed(options, chosen=value), value, id=component_id, **more)


def listed(options: Mapping[Any, str], typed: str | None = None, chosen: Any = None) -> Any:
    """Make a dropdown's options: those `chosen`, and as many as it can take that match `typed`.

    A dropdown indexes every substring of its options, so that long names or a proteome's worth of
    short ones would freeze the tab. A list that may be cut short needs a callback on its search.
    """
    keys = list(options)
    if wanted := (typed or "").strip().casefold():
        # The shortest first, so that a name typed in full is always among them.
        keys = sorted(
            (k for k in keys if wanted in options[k].casefold()), key=lambda k: len(options[k])
        )
    room, shown = _INDEX_ROOM, []
    held = chosen if isinstance(chosen, list) else [chosen]
    for key in dict.fromkeys([*keys[:_MOST_OPTIONS], *(key for key in held if key in options)]):
        label = clipped(options[key])
        cost = len(str(key)) ** 2 + len(label) ** 2
        if cost <= room or key in held:
            room -= cost
            shown.append({"value": key, "label": label})
    return shown


def clipped(text: str, most: int = 120) -> str:
    """Cut a name to what a control or a heading can show."""
    return shorten(text, most)


def number_input(component_id: str, value: float | None, **more: Any) -> dcc.Input:
    """Make a field for a number. It has no limits, as Dash turns a value past them into None."""
    return dcc.Input(value, id=component_id, type="number", **more)


def remembered(result_id: str) -> dict[str, Any]:
    """Return the properties by which a result's control keeps a value that is not yet applied."""
    return {"persistence": result_id, "persistence_type": "session"}


def menu(label: str, content: Any) -> html.Details:
    return html.Details(
        [html.Summary(label), html.Div(content, className="menu-body")], className="menu"
    )


def graph(figure: Figure | None = None, height: int | None = None, **more: Any) -> dcc.Graph:
    hidden = {"visible": False}
    blank = {"layout": {"xaxis": hidden, "yaxis": hidden}}
    style = {"height": height} if height else {"height": "100%"}
    return dcc.Graph(
        figure=figure or blank, config=_GRAPH_CONFIG, responsive=True, style=style, **more
    )


def card(
    title: Any, *content: Any, figure: str = "", tools: Sequence[Any] = (), **more: Any
) -> html.Section:
    """Make a titled box. `figure` names one in the result's gallery, to offer as SVG and PNG."""
    saves = save_buttons(title, figure) if figure else []
    head = html.Div([html.H2(title), *tools, *saves], className="card-head")
    more.setdefault("className", "card")
    return html.Section([head, *content], **more)


def save_buttons(title: str, figure: str) -> list[html.Button]:
    return [
        button(kind.upper(), "quiet", f"Save {title} as {kind.upper()}", figure=f"{figure}.{kind}")
        for kind in ("svg", "png")
    ]


def note(text: Any) -> html.P:
    return html.P(text, className="note")


def warnings(texts: Sequence[str], *actions: Any) -> html.Div | None:
    """Show two warnings in full and fold the rest, which would push the plots off the screen."""
    if not texts:
        return None
    more = html.Details([html.Summary(f"{len(texts) - 2} more"), bullets(texts[2:])])
    parts = [html.Span(texts[0]), *actions, more if texts[2:] else None, *map(html.P, texts[1:2])]
    return html.Div(parts, className="warnings", role="status")


def bullets(items: Iterable[Any]) -> html.Ul:
    return html.Ul([html.Li(item) for item in items])


def bar(fraction: float, label: str) -> html.Progress:
    named: dict[str, Any] = {"aria-label": label}
    return html.Progress(value=f"{fraction:.3f}", max=1, **named)


def duration(seconds: float) -> str:
    return (
        f"about {max(5, 5 * round(seconds / 5))} seconds"
        if seconds < 90
        else f"about {seconds / 60:.0f} minutes"
    )


def table(frame: pd.DataFrame) -> html.Table:
    """Make a plain table, for a few rows."""
    head = html.Tr([html.Th(clipped(str(name)), scope="col") for name in frame.columns])
    rows = [html.Tr([html.Td(cell) for cell in row]) for row in frame.itertuples(index=False)]
    return html.Table([html.Thead(head), html.Tbody(rows)])
