"""Make the Pathways and Discoveries tabs."""

from typing import Any

import numpy as np
import pandas as pd
from dash import html

from bngc_dash.figures.view import View
from bngc_dash.gene_sets.catalog import FEWEST_GENES, MOST_GENES
from bngc_dash.results import discoveries
from bngc_dash.results.cluster_words import numbered
from bngc_dash.results.partition import SIGNIFICANT, Partition
from bngc_dash.results.trust_words import NOISE_BESIDE_ANSWER, NOISE_WARNING
from bngc_dash.support.wording import count
from bngc_dash.web.components import widgets
from bngc_dash.web.components.grid import grid
from bngc_dash.web.components.ids import Id

_FEW_SETS = 50  # up to this many, sets that are not significant are listed too


def pathways_tab_body(view: View, _result_id: str) -> list[Any]:
    partition = view.partition
    catalog = partition.catalog
    reading = (
        f"The q-value is from a hypergeometric test, corrected over all "
        f"{partition.set_scores.tests:,} tests. Probability is the paper's score, that the cluster "
        "holds over half of the set; it ignores the cluster's size."
    )
    if len(catalog.sets) <= _FEW_SETS:
        rows = partition.enrichment.query("hits > 0").sort_values("p_value", kind="stable")
        rows = rows.rename(columns={"pathway_size": "of_measured"})
    else:
        rows = _folded_rows(partition)
        reading = (
            f"Each cluster's sets with q < {SIGNIFICANT}. The first names it, if it holds enough "
            "of it. Sets that owe their place to much the same proteins are folded into one row. "
            f"{reading}"
        )
    matched, label = (
        catalog.matching(partition.set_scores.naming_sets),
        partition.identities.label_of,
    )
    about = "How many of each set's listed members were measured, and under which names."
    if catalog.sets["built_in"].any():
        about += (
            f" A library's set is tested if {FEWEST_GENES} to {MOST_GENES:,} of its genes were "
            "measured. Here are those that name a cluster; the download has all significant ones."
        )
    proteins = [
        "; ".join(label.get(name, name) for name in cell.split("; "))
        for cell in matched["proteins"]
    ]
    matched = matched.assign(proteins=pd.array(proteins, "str"))
    return [
        widgets.card("Enrichment", widgets.note([catalog.sentence, " ", reading]), _grid(rows)),
        widgets.card("What matched", widgets.note(about), _grid(matched), _credit(partition)),
    ]


def discoveries_tab_body(view: View, _result_id: str) -> Any:
    partition = view.partition
    if not partition.identities.mapped.any():
        why = f"{partition.catalog.sentence} Without genes, nothing can be told new from known."
        return widgets.card("Discoveries", widgets.note(why))
    label, strong = partition.identities.label_of, discoveries.strong_links(partition)
    edges = discoveries.unknown_edges(partition)
    edges = edges.assign(source=edges["source"].map(label), target=edges["target"].map(label))
    edges["similar_genes"] = np.where(edges["similar_genes"], "yes", "")
    ends = partition.links.loc[edges.index, ["i", "j"]].to_numpy() + 1
    edges.index = pd.Index([f"{i}-{j}" for i, j in ends.tolist()])
    members = discoveries.new_members(partition).drop(columns="gene")
    members["protein"] = members["protein"].map(label)
    has_string = partition.identities.organism.uses_human_sets
    records = "STRING or a shared complex" if has_string else "Without STRING, a shared complex"
    about_edges = (
        f"{records} has {strong['known'].sum():,} of the "
        f"{count(len(strong), 'strong edge')} between different genes. These are the rest: leads "
        "to follow up, as proteins can vary together without touching. Genes with similar "
        "symbols come last, as they may only share peptides. Click a row to see its edge."
    )
    about_members = (
        "Proteins of a named cluster that are not in the set that names it. The more of the "
        "cluster is in the set, and the higher the protein's membership, the better the lead."
    )
    return [
        widgets.warnings(
            [text for text in (NOISE_WARNING, NOISE_BESIDE_ANSWER) if text in view.result.warnings]
        ),
        _new_clusters(partition),
        widgets.card(
            "Strong edges not yet known",
            widgets.note(about_edges),
            _grid(edges, id=Id.EDGE_TABLE),
        ),
        widgets.card("New members of known sets", widgets.note(about_members), _grid(members)),
    ]


def _new_clusters(partition: Partition) -> Any:
    """List the clusters that are this study's own and that the atlas lacks."""
    if partition.seen_in is None:
        return None
    sizes = np.bincount(partition.labels)
    rows = [
        html.Li(
            [
                widgets.button(numbered(partition, k), "link", select={"cluster": k}),
                html.Small(count(sizes[k], "protein")),
            ]
        )
        for k in partition.new_clusters
    ]
    about = (
        "These are the study's own, and hold in none of the reference proteomes, which may also "
        "not have measured their members."
    )
    listing = html.Ul(rows, className="listing columns") if rows else widgets.note("None.")
    return widgets.card("Clusters that the atlas lacks", widgets.note(about), listing)


def _folded_rows(partition: Partition) -> pd.DataFrame:
    columns = ["cluster", "set", "library", "hits", "of_measured", "probability", "q_value"]
    rows = [
        (
            *(cluster, hit.title, hit.library, hit.hits, hit.size, hit.probability, hit.q_value),
            "; ".join(dict.fromkeys(like.title for like in hit.folded)),
        )
        for cluster in partition.set_scores.best_supported()
        for hit in partition.sets(cluster)
    ]
    return pd.DataFrame(rows, columns=[*columns, "similar_sets"])


def _grid(rows: pd.DataFrame, **more: Any) -> Any:
    return widgets.note("None.") if rows.empty else grid(rows, **more)


def _credit(partition: Partition) -> html.P:
    sources = partition.catalog.credits
    listed = "; ".join(f"{source.title} ({source.release})" for source in sources)
    return widgets.note(f"Sources: {listed}." if sources else "")
