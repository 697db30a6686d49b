"""Tabulate the findings, and the test of every gene set."""

import numpy as np
import pandas as pd

from bngc_dash.results.findings.choice import Findings
from bngc_dash.results.findings.finding import DOWN, MIXED, UP

FINDING_COLUMNS = {
    **dict.fromkeys(("term", "direction"), "str"),
    "rank": "int",
    **dict.fromkeys(("name", "kind"), "str"),
    **dict.fromkeys(("estimate", "q_value"), "float"),
    **dict.fromkeys(("up", "down"), "int"),
    **dict.fromkeys(("proteins", "clusters"), "str"),
}
_LEADING = 8


def finding_table(findings: Findings) -> pd.DataFrame:
    """Return findings.csv: by term, then direction, then rank."""
    labels, ways = findings.answer.proteins.dataset.roster.label_of, (UP, DOWN, MIXED)
    rows = [
        vars(finding)
        | {"proteins": "; ".join(labels[protein] for protein in finding.leading)}
        | {"clusters": "; ".join(map(str, finding.clusters))}
        for term in findings.answer.design.signed_terms
        for finding in sorted(findings.of(term), key=lambda f: ways.index(f.direction))
    ]
    return pd.DataFrame(rows, columns=list(FINDING_COLUMNS)).astype(FINDING_COLUMNS)


def pathway_table(findings: Findings, term: str | None = None) -> pd.DataFrame:
    """Return pathway_effects.csv, or one term of it: those that respond first, by enrichment."""
    terms = [term] if term else findings.answer.design.terms
    return pd.concat([_of_term(findings, term) for term in terms], ignore_index=True)


def _of_term(findings: Findings, term: str) -> pd.DataFrame:
    pathways, design = findings.pathways.answer, findings.answer.design
    tests, sets = pathways.effects.tables[term], pathways.catalog.sets.iloc[pathways.tested]
    signed = [term] if term in design.signed_terms else design.effect_terms
    # A test of several comparisons is ranked by the one in which the set stands out most.
    each = np.array([pathways.sets.enrichment(pathways.excess(one)) for one in signed])
    clearest = np.abs(each).argmax(axis=0)
    enrichment, leading = each[clearest, np.arange(len(sets))], np.full(len(sets), "", object)
    folded = leading.copy()
    for k, one in enumerate(signed):
        rows = clearest == k
        leading[rows] = _leading(findings, one, rows, np.sign(enrichment[rows]))
        for place, finding in findings.folded_sets(one).items():
            folded[place] = finding.name if rows[place] else folded[place]
    change = pathways.mean_changes(term)
    # The interval has the t of the set's test, which is made on standardised values.
    reach = np.abs(change * (tests["high"] - tests["estimate"]) / tests["estimate"]).to_numpy()
    table = pd.DataFrame(
        {
            "pathway": sets["pathway"].astype("str").array,
            "library": sets["library"].astype("str").array,
            "term": term,
            "size": pathways.sets.sizes,
            "estimate": change,
            "low": change - reach,
            "high": change + reach,
            "p_value": tests["p_value"].to_numpy(),
            "q_value": tests["q_value"].to_numpy(),
            "enrichment": enrichment,
            "proteins": pd.array(leading, "str"),
            "finding": pd.array(folded, "str"),
        }
    )
    return table.iloc[np.lexsort((-np.abs(enrichment), ~(table["q_value"] < 0.05)))]


def _leading(findings: Findings, term: str, rows: np.ndarray, signs: np.ndarray) -> list[str]:
    """Name the proteins that go furthest each set's way."""
    pathways, label_of = findings.pathways.answer, findings.answer.proteins.dataset.roster.label_of
    order = np.argsort(-pathways.excess(term), kind="stable")
    labels = np.array([label_of[name] for name in pathways.proteins.values.columns[order]], object)
    members = pathways.sets.members[rows][:, order].sorted_indices()
    sets = np.split(members.indices, members.indptr[1:-1])
    ends = (own if sign >= 0 else own[::-1] for own, sign in zip(sets, signs, strict=False))
    return ["; ".join(labels[own[:_LEADING]]) for own in ends]
