"""Read from the page's URL which result it shows, and how. What makes no sense is ignored."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import replace
from typing import Any

from bngc_dash.figures.scenes.model import DEFAULT_EDGES, TALL, Selection
from bngc_dash.figures.theme import is_mapped
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.partition import Partition
from bngc_dash.results.result import Result
from bngc_dash.results.settings import MOST_LABELS
from bngc_dash.samples.question import question_in
from bngc_dash.web.components.set_choice import choice_in
from bngc_dash.web.loading.loaded import hold, load

# Some of the URL's parameters.
Address = dict[str, str]
MOST_EDGES = 10


def view_of(address: Mapping[str, Any]) -> View:
    """Return the result as the URL's parameters show it, ignoring any that make no sense."""
    held = hold(address.get("id"))
    lam, choice = number(address.get("lambda"), float), choice_in(address.get("sets"))
    sides = [number(address.get(side), int) for side in ("from", "to")]
    result = held.viewed(choice, lam, tuple(sides), question_in(address.get("ask")))
    if (label := address.get("label")) is not None:
        result = result.showing(label=list(filter(None, label.split(",")))[:MOST_LABELS])
    edges = min(number(address.get("edges"), int) or DEFAULT_EDGES, MOST_EDGES)
    view = View(result, edges)
    if not result.has_network:
        return view
    selection = _selection_in(address, view.partition)
    view = replace(view, trait=address.get("trait"), bars=_names(address.get("bars")))
    view = replace(view, outsider=_outsider_in(address, result), finding=address.get("finding"))
    colour, term = address.get("colour"), address.get("term")
    view = replace(view, selection=selection, colour=colour, term=term)
    # The page says what shape its canvas has beside a card.
    return replace(view, canvas=TALL) if view.has_card and address.get("shape") == "tall" else view


def merged(parts: Iterable[Address]) -> Address:
    """Put together the parts of the URL that a callback was given."""
    return {name: value for part in parts for name, value in part.items()}


def view_at_step(address: Mapping[str, Any], step: int) -> View:
    """Return the view at a position of the slider, if the result has one."""
    return view_of({**address, "lambda": load(address.get("id")).lambda_at(step)})


def number(text: object, kind: type) -> Any:
    """Read a positive number from the URL, or return None."""
    try:
        value = kind(text)
    except (TypeError, ValueError):
        return None
    return value if 0 < value < 1e9 else None


def _names(text: Any) -> tuple[str, ...] | None:
    """Read a JSON list from the URL, or return None."""
    try:
        return tuple(map(str, json.loads(text)))
    except (TypeError, ValueError, RecursionError):
        return None


def _outsider_in(address: Mapping[str, Any], result: Result) -> str | None:
    """Read a protein that is numbered on from the network's last, as the roster does."""
    if not (isinstance(result, Analysis) and (place := number(address.get("protein"), int))):
        return None
    names = result.dataset.roster.names
    return names[place - 1] if len(result.dataset.proteins) < place <= len(names) else None


def _selection_in(address: Mapping[str, Any], partition: Partition) -> Selection:
    """Read the selection from the URL, where proteins count from 1.

    `around` is a protein whose cluster is meant: unlike a number, it holds as λ moves.
    """

    def up_to(name: str, most: int) -> int | None:
        text = str(address.get(name))
        return int(text) if text.isdecimal() and len(text) < 10 and 0 < int(text) <= most else None

    protein, partner, around = (
        up_to(name, len(partition.labels)) for name in ("protein", "partner", "around")
    )
    if protein:
        other = partner - 1 if partner and partner != protein else None
        return Selection(int(partition.labels[protein - 1]), protein - 1, other)
    cluster = (
        int(partition.labels[around - 1]) if around else up_to("cluster", partition.labels.max())
    )
    if cluster or not is_mapped(partition):
        return Selection(cluster)
    theme = up_to("theme", len(partition.labels))
    return Selection(theme=theme if theme and theme in partition.themes else None)
