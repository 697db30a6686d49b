"""Make the report's tables: short ones to read, with names for numbers, and all to look up."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from bngc_dash.export.report import words
from bngc_dash.export.report.parts import ReportTable
from bngc_dash.export.tables import made_tables
from bngc_dash.figures.view import View
from bngc_dash.results import discoveries
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.cluster_words import numbered, with_cautions
from bngc_dash.results.effect_words import ARROWS, with_arrow, written_change
from bngc_dash.results.partition import Partition
from bngc_dash.support.wording import shorten, written, written_p

_EACH_WAY, _MOST_CLUSTERS, _NAMED = 10, 15, 6


def comparisons(analysis: Analysis, most: int) -> ReportTable:
    answer, rows = analysis.answer, []
    assert answer and analysis.findings
    for term in answer.design.signed_terms:
        found = answer.responding("protein", term)
        higher = int((found["sign"] > 0).sum())
        leading = "; ".join(map(with_arrow, analysis.findings.of(term)[:3]))
        rows.append((term, f"{higher:,}", f"{len(found) - higher:,}", leading))
    table = pd.DataFrame(rows, columns=["Comparison", "Higher", "Lower", "Leading findings"])
    return ReportTable("The comparisons", table, words.comparisons_caption(answer.design, most))


def findings(analysis: Analysis, term: str) -> ReportTable:
    assert analysis.findings
    labels, partition = analysis.dataset.roster.label_of, analysis.partition
    rows = [
        {
            "Finding": with_arrow(found),
            "Mean": written_change(found.estimate),
            "q": written_p(found.q_value),
            "Up/down": f"{found.up}/{found.down} of {len(found.members)}",
            "Leading proteins": ", ".join(shorten(labels[p], 20) for p in found.leading[:_NAMED]),
            "Cluster": _cluster(partition, next(iter(found.clusters), None)),
        }
        for found in sorted(analysis.findings.of(term), key=lambda f: [*ARROWS].index(f.direction))
    ]
    return ReportTable(
        "All the findings", _unless_chance(analysis, pd.DataFrame(rows)), words.FINDINGS
    )


def leading_proteins(analysis: Analysis, term: str) -> ReportTable:
    answer, roster, partition = analysis.answer, analysis.dataset.roster, analysis.partition
    assert answer
    found = answer.responding("protein", term)
    rising = found["sign"] > 0
    shown = pd.concat([found[rising].head(_EACH_WAY), found[~rising].head(_EACH_WAY)])
    shown = shown if len(shown) else answer.ranked("protein", term).head(_EACH_WAY // 2)
    places = [roster.place_of[name] for name in shown.index]
    columns = {
        "Protein": [shorten(roster.label_of[name], 24) for name in shown.index],
        "Description": [roster.identities.descriptions[i][:120] for i in places],
        **({} if term in answer.design.signed_terms else {"Clearest in": shown["term"].tolist()}),
        words.effect_heading(answer): [_effect(row) for _, row in shown.iterrows()],
        "q": list(map(written_p, shown["q_value"])),
    }
    numbers = [int(partition.labels[i]) if i < len(partition.labels) else None for i in places]
    table = pd.DataFrame(columns | {"Cluster": [_cluster(partition, k) for k in numbers]})
    caption = words.leading_caption(_EACH_WAY, len(found))
    return ReportTable(words.leading_title(len(found)), _unless_chance(analysis, table), caption)


def _unless_chance(analysis: Analysis, table: pd.DataFrame) -> pd.DataFrame:
    """Leave out the column of clusters if the reader is told not to interpret them."""
    is_chance = not analysis.has_structure
    return table.drop(columns="Cluster", errors="ignore") if is_chance else table


def _effect(test: pd.Series) -> str:
    if not np.isfinite(test["estimate"]):
        return f"{'higher' if test['sign'] > 0 else 'lower'}: one side lacks it"
    return f"{written(test['estimate'], '+')} ({written(test['low'])} to {written(test['high'])})"


def clusters(analysis: Analysis) -> ReportTable:
    partition = analysis.partition
    numbers = range(1, min(partition.n_major, _MOST_CLUSTERS) + 1)
    labels = partition.identities.labels
    members = [partition.members(k) for k in numbers]
    columns = {
        "Cluster": [_cluster(partition, k) for k in numbers],
        "Proteins": [len(own) for own in members],
        "Best connected": [
            ", ".join(shorten(labels[i], 20) for i in own[:_NAMED]) for own in members
        ],
    }
    return ReportTable(
        "The largest clusters", pd.DataFrame(columns), words.clusters_caption(partition)
    )


def _cluster(partition: Partition, number: int | None) -> str:
    """Give a cluster's number, name and cautions. One of under four has none to speak of."""
    if number is None or number > partition.n_major:
        return ""
    return with_cautions(numbered(partition, number), partition, number)


def appendix(view: View) -> Iterator[ReportTable]:
    """List the exported tables, and the leads that the databases lack."""
    shown = made_tables(view.result)
    shown.pop("effects", None)  # it has numbers for names, and the sections have told it
    if "enrichment" in shown:
        shown["enrichment"] = shown["enrichment"].sort_values("p_value", kind="stable")
    if view.result.has_network:
        shown["strong_edges_not_yet_known"] = discoveries.unknown_edges(view.partition)
        shown["new_members_of_known_sets"] = discoveries.new_members(view.partition)
    for name, table in shown.items():
        if view.result.is_single and "cluster" in table:
            table = table.assign(cluster=_with_names(view.partition, table["cluster"]))
            table = table.drop(columns="caution", errors="ignore")  # which the name now has
        yield ReportTable(name.replace("_", " ").capitalize(), table, folded=True)


def _with_names(partition: Partition, numbers: pd.Series) -> pd.Series:
    known = numbers.dropna().unique().tolist()
    return numbers.map({k: _cluster(partition, k) or str(k) for k in known})
