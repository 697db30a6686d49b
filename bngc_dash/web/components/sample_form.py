"""Lay out the choices about the samples, which the preview and the Samples tab both offer."""

import contextlib
import json
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any

from dash import Dash, Input, Output, State, html

from bngc_dash.preparing.annotations.columns import read_columns, retypings
from bngc_dash.preparing.choices import Preparation
from bngc_dash.preparing.near_copies import NEAR_COPIES
from bngc_dash.preparing.subsets import choose_samples, subset_choices
from bngc_dash.reading import Matrix
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import Decision
from bngc_dash.web.components import widgets

Held = dict[str, Any]  # a field's name → what its control holds
Offered = dict[str, dict[str, str]]  # a field's name → its values → their labels

_LABELS = {
    "subset": "Samples",
    "exclude": "Exclude",
    "normalize": "Normalise",
    "replicates": "Average replicates with the same",
    "adjust": "Adjust for",
    "time": "Survival: time",
    "event": "Survival: event",
    "event_value": "The value that means the event",
    "column_types": "Change a column's type",
}
_SEVERAL = ("exclude", "adjust", "column_types")
_EMPTY = {"subset": "All samples", "event_value": "As its words suggest"}
_ALL, _MEDIANS = "[]", "medians"


@dataclass(frozen=True)
class SampleForm:
    """A sample form has the corrections. The preview and the Samples tab each have one."""

    prefix: str  # of its controls' IDs

    @property
    def ids(self) -> dict[str, str]:
        """Return the controls' IDs, by the names of their fields."""
        return {name: self.prefix + name.replace("_", "-") for name in _LABELS}

    def held(self, controls: Mapping[str, Any]) -> Held:
        """Pick this form's values from those of controls, which are keyed by their IDs."""
        start = held_for(Preparation())
        return {name: controls.get(control, start[name]) for name, control in self.ids.items()}

    def fields(self, offered: Offered, held: Held, **more: Any) -> dict[str, html.Div]:
        """Make the labelled controls, by the names of their fields."""
        fields = {}
        for name, control in self.ids.items():
            more |= {"multi": name in _SEVERAL, "clearable": name != "subset", "searchable": True}
            more |= {"placeholder": _EMPTY.get(name, "None")}
            dropdown = widgets.choice(control, offered[name], held[name], **more)
            fields[name] = widgets.field(_LABELS[name], dropdown)
        return fields

    def register(self, app: Dash, offer: Callable[..., Offered], *sources: Input | State) -> None:
        """Keep the options up with the other choices, and with what is typed into a list.

        `offer` is given what the controls hold, and then the values of `sources`.
        """

        @app.callback(
            output={name: Output(control, "options") for name, control in self.ids.items()},
            inputs={
                "held": {name: Input(control, "value") for name, control in self.ids.items()},
                "typed": {name: Input(c, "search_value") for name, c in self.ids.items()},
                "more": list(sources),
            },
            prevent_initial_call=True,
        )
        def list_options(held: Held, typed: Held, more: list[Any]) -> dict[str, Any]:
            offered = offer(held, *more)
            return {n: widgets.listed(offered[n], typed[n], held[n]) for n in self.ids}

    def filling(self, changes: Mapping[str, Any]) -> dict[str, Any]:
        """Return the properties that give the controls these changes to a `Preparation`."""
        held = held_for(Preparation(**changes))
        offered, start = as_offered(held), held_for(Preparation())
        return {
            self.ids[name]: {"options": widgets.listed(offered[name]), "value": held[name]}
            for name in held
            if held[name] != start[name]
        }


def sheet_button(has_one: bool) -> html.Button:
    label = "Replace the sample sheet" if has_one else "Add a sample sheet"
    return widgets.button(label, upload="sample-sheet")


def match_report(decisions: Sequence[Decision]) -> list[Any]:
    """Say how many samples the sheet matched, and fold the long lists of the rest."""
    told: list[Any] = [
        html.P(d.text, className="note caution" if d.warning else "note")
        for d in decisions
        if d.topic == "sample_sheet"
    ]
    if rest := [widgets.note(d.text) for d in decisions if d.topic == "unmatched"]:
        told.append(html.Details([html.Summary("Names that did not match"), *rest]))
    return told


def on_offer(matrix: Matrix, held: Held, chosen: Preparation = Preparation()) -> Offered:
    """Return each field's options, given what the others hold and what was `chosen` for a fit."""
    annotations = matrix.annotations
    columns = read_columns(annotations, {})
    varying = {name: name for name, c in columns.items() if len(set(c.values[c.known])) > 1}
    subsets = {
        json.dumps([column, value]): f"{column}: {value} ({size})"
        for column, sizes in subset_choices(annotations).items()
        for value, size in sizes.items()
    }
    if chosen.subset_column:  # the other samples are gone
        subsets = {held_for(chosen)["subset"]: f"{chosen.subset_column}: {chosen.subset_value}"}
    types = dict.fromkeys([*retypings(columns), *chosen.column_types])
    subset = json.loads(held["subset"]) if held["subset"] in subsets else (None, None)
    samples = annotations.index
    with contextlib.suppress(InputError):  # too few, which the preview says
        samples = samples[choose_samples(matrix, *subset)[0]]
    status = columns.get(held["event"])
    excluded = [name for name in held["exclude"] or () if name in annotations.index]
    return {
        "subset": subsets if chosen.subset_column else {_ALL: "All samples"} | subsets,
        "exclude": {name: name for name in [*samples, *excluded, *chosen.exclude]},
        "normalize": {_MEDIANS: "By medians"},
        "replicates": varying | {NEAR_COPIES: "values, or nearly (near-copies)"},
        "adjust": varying,
        "time": varying,
        "event": {name: name for name, column in columns.items() if 0 < len(column.levels) <= 6},
        "event_value": {level: level for level in (status.levels if status else ())},
        "column_types": {kind: " as ".join(kind.rsplit("=", 1)) for kind in types},
    }


def as_offered(held: Held) -> Offered:
    """Offer only what is held. A dropdown forgets a value that is not among its options."""
    lists = {name: value if name in _SEVERAL else [value] for name, value in held.items()}
    return {name: {one: one for one in values or () if one} for name, values in lists.items()}


def held_for(chosen: Preparation) -> Held:
    """Return what the controls hold for these choices."""
    subset = [chosen.subset_column, chosen.subset_value] if chosen.subset_column else []
    time, event = chosen.survival or (None, None)
    return {
        "subset": json.dumps(subset),
        "exclude": list(chosen.exclude),
        "normalize": _MEDIANS if chosen.normalize else None,
        "replicates": chosen.replicates,
        "adjust": list(chosen.adjust),
        "time": time,
        "event": event,
        "event_value": chosen.event,
        "column_types": list(chosen.column_types),
    }


def choices_in(held: Held) -> dict[str, Any]:
    """Return the fields of `Preparation`. Survival waits until both of its columns are chosen."""
    values = dict(held)
    column, value = json.loads(values.pop("subset") or _ALL) or (None, None)
    survival = values.pop("time"), values.pop("event")
    event = values.pop("event_value")
    return values | {
        "subset_column": column,
        "subset_value": value,
        "normalize": bool(values["normalize"]),
        "survival": survival if all(survival) else (),
        "event": event if all(survival) else None,
    }


def still_offered(held: Held, offered: Offered) -> Held:
    """Drop the choices that are not on offer, as another sheet may lack their columns."""
    return {
        name: [one for one in value or () if one in offered[name]]
        if name in _SEVERAL
        else (value if value in offered[name] else None)
        for name, value in held.items()
    }
