"""Search on the server for the options of the two lists that one types into, as they are many."""

import json
from typing import Any

from dash import html

from bngc_dash.figures.scenes import paint
from bngc_dash.figures.theme import is_mapped
from bngc_dash.figures.view import View
from bngc_dash.results.search import search, search_dropped
from bngc_dash.web.components.widgets import clipped

_MOST_SETS = 20
_NO_MATCH = "No match among the proteins, clusters or gene sets."
Option = dict[str, Any]


def search_options(view: View, text: str) -> list[Option]:
    """List what matches. Each value is the change of the URL that shows what was found."""
    changes = {
        "protein": lambda index: {"protein": index + 1},
        "cluster": lambda index: {"cluster": index},
        "set": lambda index: {"colour": f"set-{index}"},
    }
    options: list[Option] = [
        {
            "label": _line(found.label, found.detail),
            "value": json.dumps(changes[found.kind](int(found.index))),
        }
        for found in search(view.partition, text)
    ]
    if view.result.is_single:
        options += [
            {"label": _line(name, why), "value": f"dropped {place}", "disabled": True}
            for place, (name, why) in enumerate(search_dropped(view.result.alone(), text))
        ]
    if text.strip() and not options:
        options = [{"label": _NO_MATCH, "value": "none", "disabled": True}]
    # Without this, the list would filter out what was found by a synonym.
    return [option | {"search": text} for option in options]


def _line(name: str, detail: str) -> html.Span:
    return html.Span([html.B(clipped(name)), " ", html.Small(clipped(detail))], className="found")


def colour_options(view: View, text: str = "") -> list[Option]:
    """List the colourings, with the gene sets that match `text` or else the most significant."""
    partition, titles = view.partition, view.partition.catalog.titles
    options: list[Option] = [
        {
            "value": paint.BY_CLUSTER,
            "label": "Colour by theme" if is_mapped(partition) else "Colour by cluster",
        },
        {"value": "stability", "label": "Colour by stability"}
        if partition.stability is not None
        else {
            "value": "stability",
            "label": "Colour by stability (check it first)",
            "disabled": True,
        },
    ]
    if view.result.answer:
        options.insert(0, {"value": paint.BY_EFFECT, "label": "Colour by effect"})
    if partition.certainty is not None:
        options.append({"value": "certainty", "label": "Colour by certainty"})
    if text or len(titles) <= _MOST_SETS:
        wanted = text.casefold()
        sets = [k for k, title in enumerate(titles) if wanted in title.casefold()]
        sets.sort(key=lambda k: len(titles[k]) if text else 0)
    else:
        largest = range(1, min(partition.n_major, _MOST_SETS) + 1)
        sets = [hit.index for k in largest for hit in partition.sets(k)[:1]]
    chosen = paint.set_named(partition, view.shown_colour)
    sets = ([] if chosen is None else [chosen]) + sets[:_MOST_SETS]
    return options + [
        {"value": f"set-{k}", "label": clipped(titles[k])} for k in dict.fromkeys(sets)
    ]
