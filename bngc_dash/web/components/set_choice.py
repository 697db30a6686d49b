"""Choose the gene sets to score. The choice is in the URL, so downloads follow it."""

from typing import Any

from dash import html

from bngc_dash.gene_sets.catalog import offered_libraries
from bngc_dash.reference.credits import LIBRARIES
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.result import Result
from bngc_dash.web.components import widgets

_OWN = "own"  # the uploaded sets
_DEFAULT = "built-in"

Choice = tuple[str, ...]


def choice_in(text: object) -> Choice:
    """Read the choice of gene sets from the URL. Empty means those saved with the result."""
    named = str(text).split(",")
    return tuple(key for key in (_OWN, *LIBRARIES, _DEFAULT) if key in named)


def rescored(result: Result, choice: Choice) -> Result:
    if not choice:
        return result
    return result.rescored(_OWN in choice, [key for key in choice if key in LIBRARIES])


def set_tools(shown: Analysis, saved: Analysis) -> list[Any]:
    """Make the menu of gene sets.

    A name switches to those alone, and a button adds or drops them.
    """
    now = (_OWN, *shown.catalog.libraries) if shown.gene_sets else shown.catalog.libraries
    titles = {_OWN: saved.gene_sets.file_name} if saved.gene_sets else {}
    identities = shown.catalog.identities
    titles |= {key: LIBRARIES[key].title for key in offered_libraries(identities)}
    every = identities.organism.libraries
    rows = [html.Li(_switch("All gene libraries", every, now == every))]
    for key, title in titles.items():
        verb = "Drop" if key in now else "Add"
        changed = tuple(other for other in titles if (other in now) != (other == key))
        toggle = widgets.button(verb, "quiet", f"{verb} {title}", go=_going(changed))
        about = html.Small(LIBRARIES[key].about if key in LIBRARIES else "Your own sets")
        rows.append(
            html.Li([_switch(title, (key,), key in now), about, toggle if changed else None])
        )
    body = [html.Ul(rows, className="libraries"), widgets.note(shown.catalog.sentence)]
    return [
        widgets.button("Upload gene sets", "quiet", upload="gene-sets"),
        widgets.menu("Libraries", html.Div(body, className="stack")),
    ]


def _switch(title: str, choice: Choice, chosen: bool) -> html.Button:
    state = {"aria-pressed": str(chosen).lower()}
    return widgets.button(title, "link", title, props=state, go=_going(choice))


def _going(choice: Choice) -> dict[str, Any]:
    return {"sets": ",".join(choice), "colour": None}  # a colour names a set by its place
