"""Search on the server for the options of the two lists that one types into, as they are many."""

import json
from collections.abc import Callable
from functools import partial
from typing import Any

from dash import html

from bngc_dash.figures.scenes import paint
from bngc_dash.figures.theme import is_mapped
from bngc_dash.figures.view import View, labelling
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.protein_words import matches_sentence
from bngc_dash.results.search import search, search_outside
from bngc_dash.results.settings import MOST_LABELS
from bngc_dash.web.components.widgets import clipped

_MOST_SETS = 20
_NO_MATCH = "No match among the proteins, clusters or gene sets."
Option = dict[str, Any]


def search_options(view: View, text: str) -> list[Option]:
    """List what matches. Each value is the change of the URL that shows what was found."""
    changes: dict[str, Callable[[int], dict[str, Any]]] = {
        "protein": lambda index: {"protein": index + 1},
        "cluster": lambda index: {"cluster": index},
        "set": partial(_set_change, view),
    }
    found, options = search(view.partition, text), []
    if isinstance(analysis := view.result, Analysis):
        outside = search_outside(analysis.dataset, text)
        is_named = any(one.label.casefold() == text.strip().casefold() for one in outside)
        found = outside + found if is_named else found + outside
        options = _whole_list(analysis, text)
    options += [
        {
            "label": _line(one.label, one.detail),
            "value": json.dumps(changes[one.kind](int(one.index))),
        }
        for one in found
    ]
    if text.strip() and not options:
        options = [{"label": _NO_MATCH, "value": "none", "disabled": True}]
    # Without this, the list would filter out what was found by a synonym.
    return [option | {"search": text} for option in options]


def _set_change(view: View, index: int) -> dict[str, str]:
    """Open a gene set's test if it has one, and otherwise colour the network by it."""
    findings = view.result.findings
    name, library = view.partition.catalog.sets.iloc[index][["pathway", "library"]]
    tested = findings.pathway(name, library, view.shown_term) if findings else None
    return {"finding": tested.key} if tested else {"colour": f"set-{index}"}


def _whole_list(analysis: Analysis, text: str) -> list[Option]:
    """Offer to add the text to My proteins, if it names several."""
    typed = analysis.dataset.roster.matched([text])
    words = list(dict.fromkeys([*analysis.my_proteins.words, *typed.words]))
    if len(typed.words) - len(typed.unmatched) < 2 or len(words) > MOST_LABELS:
        return []
    line = _line("Add to My proteins", matches_sentence(typed))
    return [{"label": line, "value": json.dumps(labelling(words))}]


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
    options += [{"value": f"set-{k}", "label": clipped(titles[k])} for k in dict.fromkeys(sets)]
    # The page takes the first for what a URL with no colouring shows, which may be a saved choice.
    return sorted(options, key=lambda one: bool(view.colour) or one["value"] != view.shown_colour)
