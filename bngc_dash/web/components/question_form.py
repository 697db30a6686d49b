"""Show the question as a sentence with pickers, in the preview and beside a result.

The server says what can be picked, and assets/question.js keeps the pickers in step.
"""

from collections.abc import Callable
from dataclasses import asdict, dataclass
from typing import Any

from dash import Dash, Input, Output, State, dcc, html

from bngc_dash.preparing.annotations.subjects import could_divide
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.samples.design import design_of
from bngc_dash.samples.design_words import design_notes, design_warnings
from bngc_dash.samples.guess import guess_question
from bngc_dash.samples.likely_survival import likely_survival
from bngc_dash.samples.question import SURVIVAL, question_in
from bngc_dash.samples.roles import MOST_GROUPS
from bngc_dash.samples.variables import offered_variables
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import quote
from bngc_dash.web.components import widgets
from bngc_dash.web.components.design_table import design_table
from bngc_dash.web.components.parts import script

# Each picker's words before it, and what it shows while it is empty.
_PICKERS = {
    "test": ("Test", "a column"),
    "pool": ("joining", "no groups"),
    "pool2": ("and", "no others"),
    "order": ("for", "all groups"),
    "baseline": ("against", "the first"),
    "subject": ("within each", "(no repeats)"),
    "covariates": ("allowing for", "nothing"),
    "by": ("split by", "nothing"),
}
_SEVERAL = ("pool", "pool2", "order", "covariates")
_DIFFERENCE = "“Allowing for” changes only this test; “Adjust for” changes the network too."


@dataclass(frozen=True)
class QuestionForm:
    """A question form edits one question, which `held` has as JSON, or as None for the guess.

    `typed` has the groups that were typed into the table under it (see groups_table.py).
    """

    prefix: str  # of its components' IDs

    def id(self, part: str) -> str:
        return f"{self.prefix}-{part}"

    @property
    def held(self) -> str:
        return self.id("held")

    @property
    def typed(self) -> str:
        return self.id("typed")

    def layout(self, held: str | None = None, offer: dict[str, Any] | None = None) -> html.Div:
        phrases = []
        for name, (words, empty) in _PICKERS.items():
            look = {"multi": name in _SEVERAL, "clearable": name != "baseline", "searchable": True}
            picker = widgets.choice(self.id(name), {}, None, placeholder=empty, **look)
            label = html.Label(words, htmlFor=self.id(name))
            phrases.append(html.Div([label, picker], id=self.id(f"{name}-phrase"), hidden=True))
        parts = [
            html.Div(phrases, className="sentence"),
            html.Div(id=self.id("said"), role="status"),
            html.Div([dcc.Input(held, id=self.held), dcc.Input(None, id=self.typed)], hidden=True),
            dcc.Store(self.id("offer"), data=offer),
        ]
        return html.Div(parts, className="question")

    def register(self, app: Dash) -> None:
        app.clientside_callback(
            script("keepQuestion"),
            Output(self.held, "value"),
            *(Output(self.id(name), "value") for name in _PICKERS),
            *(Output(self.id(name), "options") for name in _PICKERS),
            *(Output(self.id(f"{name}-phrase"), "hidden") for name in _PICKERS),
            Input(self.id("offer"), "data"),
            Input(self.typed, "value"),
            *(Input(self.id(name), "value") for name in _PICKERS),
            State(self.held, "value"),
        )


def offer_for(dataset: Dataset) -> dict[str, Any]:
    """List the columns that can be picked, the groups of each, and the guess."""
    columns = offered_variables(dataset)
    names = {name: name for name in columns}
    few = {name: c.levels for name, c in columns.items() if 0 < len(c.levels) <= MOST_GROUPS}
    repeated = [name for name, c in columns.items() if c.levels and c.sizes.max() > 1]
    tested = {n: n for n, c in columns.items() if not c.levels or (n in few and n in repeated)}
    return {
        "test": widgets.listed(({SURVIVAL: "Survival"} if dataset.outcome else {}) | tested),
        "covariates": widgets.listed({n: n for n in names if n in tested or n in repeated}),
        "subject": widgets.listed({n: n for n, c in columns.items() if could_divide(c)}),
        "by": widgets.listed({name: name for name in few if name in repeated}),
        "levels": {
            name: widgets.listed(dict(zip(own, own, strict=True))) for name, own in few.items()
        },
        "guess": asdict(guess_question(dataset)),
    }


def comments(held: str | None, dataset: Dataset) -> list[Any]:
    """Say what is wrong with the form's question, or else what its asker should know."""
    chosen = question_in(held)
    try:
        design = design_of(chosen or guess_question(dataset), dataset)
    except InputError as error:
        return [html.P(str(error), className="warnings", role="alert")]
    if design is None:
        some = offered_variables(dataset)
        lead = "Pick a column" if some else "Add a sample sheet, or type the samples' groups,"
        return [widgets.note(f"{lead} to see which modules respond to your design.")]
    guessed = [] if chosen else ["This is a guess: change any part of it."]
    notes = [*guessed, *design_notes(design, dataset), *[_DIFFERENCE] * bool(design.covariates)]
    return [
        design_table(design, dataset),
        *(html.P(text, className="warnings") for text in design_warnings(design, dataset)),
        widgets.note(" ".join(notes)),
    ]


def survival_offer(
    held: str | None, dataset: Dataset, action: Callable[[tuple[str, str]], dict[str, Any]]
) -> html.Button | None:
    """Offer to test the columns that look like survival. `action` gives the button's, for them."""
    chosen = question_in(held)
    pair = (chosen and likely_survival(dataset, chosen.test)) or likely_survival(dataset)
    if not pair:
        return None
    return widgets.button(f"Test survival, from {' and '.join(map(quote, pair))}", **action(pair))
