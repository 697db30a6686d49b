"""Make the Answer tab's table. Each row's ID says what a click on it selects, as in a URL."""

from collections.abc import Callable
from itertools import islice
from typing import Any
from urllib.parse import urlencode

import numpy as np
import pandas as pd
from dash import html

from bngc_dash.export.protein_table import absent_from
from bngc_dash.figures.answer.plotted import finding_place
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.cluster_words import caption, cautions, with_cautions
from bngc_dash.results.findings.choice import Findings
from bngc_dash.results.findings.tables import pathway_table
from bngc_dash.samples.design import ANY
from bngc_dash.web.components import widgets
from bngc_dash.web.components.grid import grid
from bngc_dash.web.components.ids import Id

_HEIGHT, _MOST_MEANS = 244, 12
_TESTS = ["term", "p_value", "q_value"]


def table_card(analysis: Analysis, chosen: str | None) -> list[Any]:
    findings = analysis.findings
    assert findings
    has = {"clusters": not analysis.lacks_network, "themes": analysis.partition.has_themes}
    names = [name for name in _TABLES if has.get(name, True)]
    usual = "findings" if findings.of(analysis.shown_term) else "proteins"
    shown = chosen if chosen in names else usual
    switch = [
        widgets.button(
            name.title(), props={"aria-pressed": str(name == shown).lower()}, go={"table": name}
        )
        for name in names
    ]
    rows = _headed(analysis, _TABLES[shown](findings, analysis.shown_term), shown)
    table = grid(rows, _HEIGHT, id=Id.EFFECT_TABLE)
    # Without a key, a table would keep the widths and the sorting of the last one.
    return [
        html.Div(switch, className="switch"),
        html.Div(table, key=f"{shown} {analysis.shown_term}"),
    ]


def _headed(analysis: Analysis, rows: pd.DataFrame, shown: str) -> pd.DataFrame:
    """Head the columns so that a test of all groups is not taken for that of the change shown."""
    assert analysis.answer
    design, rows = analysis.answer.design, rows.replace([np.inf, -np.inf], np.nan)
    size = "log hazard ratio" if design.outcome else "change"
    headings = {"estimate": size, "mean_change": size, "term": "comparison"}
    if analysis.shown_term in design.signed_terms:
        rows = rows.drop(columns="term")
    elif shown != "findings":
        whole = "overall" if analysis.shown_term == ANY else analysis.shown_term
        headings |= {"term": "clearest change"} | {n: f"{whole} {n}" for n in _TESTS[1:]}
    return rows.rename(columns=headings)


def _findings(findings: Findings, term: str) -> pd.DataFrame:
    labels, partition = findings.answer.proteins.dataset.roster.label_of, findings.partition
    rows = {
        f"{urlencode(finding_place(one))}#{row}": {
            "finding": one.name,
            "direction": one.direction,
            "term": one.term,
            "mean_change": one.estimate,
            "q_value": one.q_value,
            "up": one.up,
            "down": one.down,
            "leading proteins": ", ".join(labels[protein] for protein in one.leading),
            "clusters": "; ".join(with_cautions(str(k), partition, k) for k in one.clusters),
        }
        for row, one in enumerate(findings.of(term))
    }
    return (
        pd.DataFrame.from_dict(rows, "index") if rows else pd.DataFrame(columns=["finding", "term"])
    )


def _pathways(findings: Findings, term: str) -> pd.DataFrame:
    pathways, terms = findings.pathways.answer, findings.answer.design.terms
    names = pathways.catalog.sets[["pathway", "library"]].astype("str")
    # Each is opened at its clearest comparison, whose size a test of all groups lacks.
    clearest = pathways.effects.ranked(term)["term"]
    changes = {one: pathways.mean_changes(one) for one in clearest.unique()}
    places = np.searchsorted(pathways.tested, clearest.index)
    own = names.loc[clearest.index].assign(
        term=clearest,
        mean_change=[changes[one][place] for one, place in zip(clearest, places, strict=True)],
        row=[f"finding=s{index}.{terms.index(one)}" for index, one in clearest.items()],
    )
    rows = pathway_table(findings, term).drop(columns="term").merge(own).drop_duplicates("row")
    shown = ["pathway", "library", "size", "mean_change", *_TESTS, "enrichment", "proteins"]
    return rows.set_index("row")[[*shown, "finding"]].rename(columns={"finding": "folded under"})


def _modules(findings: Findings, term: str, level: str) -> pd.DataFrame:
    partition, ranked = findings.partition, findings.answer.ranked(level, term)
    numbers = ranked.index.tolist()
    rows = pd.DataFrame(
        {level: numbers, "name": [caption(partition, level, k) for k in numbers]}, ranked.index
    )
    if level == "cluster":
        carried = [findings.carried_by(k, term) for k in numbers]
        rows["caution"] = [cautions(partition, k) for k in numbers]
        rows["carries"] = [one.name if one and one.kind != "cluster" else "" for one in carried]
        rows = rows if rows["caution"].any() else rows.drop(columns="caution")
    rows["size"] = np.bincount(findings.answer.members[level])[numbers]
    rows = rows.join(ranked[["mean_change", *_TESTS]])
    return rows.set_axis([f"{level}={k}" for k in numbers])


def _proteins(findings: Findings, term: str) -> pd.DataFrame:
    answer, partition = findings.answer, findings.partition
    roster, ranked = answer.proteins.dataset.roster, answer.ranked("protein", term)
    places = np.array([roster.place_of[name] for name in ranked.index], int)
    major = {k: with_cautions(str(k), partition, k) for k in range(1, partition.n_major + 1)}
    absent = absent_from(answer)
    rows = pd.DataFrame(
        {
            "protein": [roster.label_of[name] for name in ranked.index],
            "description": np.array(roster.identities.descriptions, object)[places],
            **ranked[["estimate", "low", "high", *_TESTS]],
            **({"absent from": absent} if len(absent) else {}),
            "cluster": pd.Series(partition.labels, list(partition.proteins)).map(major),
        },
        ranked.index,
    )
    for group, members in islice(answer.design.groups.items(), _MOST_MEANS):
        rows[f"mean {group}"] = answer.proteins.values[members].mean()
    return rows.set_axis([f"protein={place + 1}" for place in places.tolist()])


_TABLES: dict[str, Callable[[Findings, str], pd.DataFrame]] = {
    "findings": _findings,
    "pathways": _pathways,
    "clusters": lambda findings, term: _modules(findings, term, "cluster"),
    "themes": lambda findings, term: _modules(findings, term, "theme"),
    "proteins": _proteins,
}
