"""Describe text, buttons and plots as plain data, which assets/drawing/markup.js makes into HTML.

An element is a list: its tag, its attributes, and then its children. Text only ever becomes text.
"""

import json
from typing import Any

from bngc_dash.figures.theme import Figure

Markup = list[Any]


def tag(selector: str, *children: Markup | str | None, **attributes: Any) -> Markup:
    """Make an element. Its `selector` is the tag with any classes, as in "p.verdict.good"."""
    name, *classes = selector.split(".")
    named = {key.replace("_", "-"): value for key, value in attributes.items()}
    look = " ".join(classes).strip()
    return [name, named | ({"class": look} if look else {}), *filter(None, children)]


def note(*parts: Markup | str | None) -> Markup:
    return tag("p.note", *parts)


def button(label: str, look: str = "", about: str = "", style: str = "", **action: Any) -> Markup:
    """Make a button whose `action` the page carries out, such as `select`, `go` or `copy`."""
    attributes = {f"data-{name}": json.dumps(value) for name, value in action.items()}
    given = {name: text for name, text in (("aria-label", about), ("style", style)) if text}
    return tag(f"button.{look}", label, **attributes, **given)


def save_buttons(title: str, figure: str) -> list[Markup]:
    """Offer a figure of the result's gallery as SVG and PNG."""
    return [
        button(kind.upper(), "quiet", f"Save {title} as {kind.upper()}", figure=f"{figure}.{kind}")
        for kind in ("svg", "png")
    ]


def plot(figure: Figure, height: int) -> Markup:
    """Make a plot. It keeps its room while empty, as it is drawn after the words."""
    return ["plot", {"figure": figure, "height": height}]


def more(label: str, *rest: Markup) -> Markup:
    """Make a button that gives way to the `rest`, which are only then made."""
    return ["more", {"label": label}, *rest]
