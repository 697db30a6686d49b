"""The choices about the samples, which the preview and the Samples tab both offer."""

import json
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import pandas as pd
from dash import dcc, html

from bngc_dash.preparing.annotations.columns import read_columns, retypings
from bngc_dash.preparing.choices import Preparation
from bngc_dash.preparing.near_copies import NEAR_COPIES
from bngc_dash.preparing.subsets import subset_choices
from bngc_dash.support.wording import Decision
from bngc_dash.web import widgets

Offered = dict[str, dict[str, str]]  # a control → its values → their labels

_LABELS = {
    "subset": "Samples",
    "exclude": "Exclude",
    "normalize": "Normalise",
    "replicates": "Average replicates with the same",
    "adjust": "Adjust for",
    "time": "Survival: time",
    "event": "Survival: event",
    "column_types": "Change a column's type",
}
_SEVERAL = ("exclude", "adjust", "column_types")
_ALL, _MEDIANS = "[]", "medians"


@dataclass(frozen=True)
class SampleForm:
    prefix: str  # of its controls' IDs

    @property
    def ids(self) -> list[str]:
        return [self.prefix + name.replace("_", "-") for name in _LABELS]

    def fields(self, offered: Offered, chosen: Preparation) -> dict[str, html.Div]:
        """By the name of the choice."""
        fields = {}
        for name, control, value in zip(_LABELS, self.ids, held_for(chosen), strict=True):
            more = {"multi": name in _SEVERAL, "clearable": name != "subset", "placeholder": "None"}
            more |= {"searchable": True}
            dropdown: dcc.Dropdown = widgets.choice(control, offered.get(name, {}), value, **more)
            fields[name] = widgets.field(_LABELS[name], dropdown)
        return fields


def sheet_button(has_one: bool, look: str = "") -> html.Button:
    label = "Replace the sample sheet" if has_one else "Add a sample sheet"
    return widgets.button(label, look, upload="sample-sheet")


def match_report(decisions: Sequence[Decision]) -> list[Any]:
    """How many samples the sheet matched. The long lists of the rest are folded."""
    told: list[Any] = [
        html.P(d.text, className="note caution" if d.warning else "note")
        for d in decisions
        if d.topic == "sample_sheet"
    ]
    if rest := [widgets.note(d.text) for d in decisions if d.topic == "unmatched"]:
        told.append(html.Details([html.Summary("Names that did not match"), *rest]))
    return told


def on_offer(annotations: pd.DataFrame, chosen: Preparation = Preparation()) -> Offered:
    """In the order of the controls."""
    columns = read_columns(annotations, {})
    varying = {name: name for name, c in columns.items() if len(set(c.values[c.known])) > 1}
    subsets = {
        json.dumps([column, value]): f"{column}: {value} ({size})"
        for column, sizes in subset_choices(annotations).items()
        for value, size in sizes.items()
    }
    if chosen.subset_column:  # the other samples are gone
        subsets = {held_for(chosen)[0]: f"{chosen.subset_column}: {chosen.subset_value}"}
    types = dict.fromkeys([*retypings(columns), *chosen.column_types])
    return {
        "subset": subsets if chosen.subset_column else {_ALL: "All samples"} | subsets,
        "exclude": {name: name for name in [*annotations.index, *chosen.exclude]},
        "normalize": {_MEDIANS: "By medians"},
        "replicates": varying | {NEAR_COPIES: "values, or nearly (near-copies)"},
        "adjust": varying,
        "time": varying,
        "event": {name: name for name, column in columns.items() if 0 < len(column.levels) <= 6},
        "column_types": {kind: " as ".join(kind.rsplit("=", 1)) for kind in types},
    }


def held_for(chosen: Preparation) -> list[Any]:
    """What the controls hold for these choices."""
    subset = [chosen.subset_column, chosen.subset_value] if chosen.subset_column else []
    return [
        json.dumps(subset),
        list(chosen.exclude),
        _MEDIANS if chosen.normalize else None,
        chosen.replicates,
        list(chosen.adjust),
        *(chosen.survival or (None, None)),
        list(chosen.column_types),
    ]


def choices_in(held: Sequence[Any]) -> dict[str, Any]:
    """Fields of `Preparation`. Survival waits until both of its columns are chosen."""
    values = dict(zip(_LABELS, held, strict=True))
    column, value = json.loads(values.pop("subset") or _ALL) or (None, None)
    survival = values.pop("time"), values.pop("event")
    return values | {
        "subset_column": column,
        "subset_value": value,
        "normalize": bool(values["normalize"]),
        "survival": survival if all(survival) else (),
    }


def still_offered(held: Sequence[Any], offered: Offered) -> list[Any]:
    """Another sheet may lack the columns that were chosen."""
    kept: list[Any] = []
    for (name, choices), value in zip(offered.items(), held, strict=True):
        if name in _SEVERAL:
            kept.append([one for one in value or () if one in choices])
        else:
            kept.append(value if value in choices else _ALL if name == "subset" else None)
    return kept


def with_remedy(held: Sequence[Any], changes: Mapping[str, Any]) -> list[Any]:
    values = dict(zip(_LABELS, held, strict=True))
    for name in values.keys() & changes.keys():
        values[name] = _MEDIANS if name == "normalize" else changes[name]
    return list(values.values())
