"""Find what a result holds that the databases do not. These are leads, and not facts."""

import numpy as np
import pandas as pd

from bngc_dash.results.findings import Findings

# Of the strongest edges, as many as this share of the proteins count as strong.
_STRONG_SHARE = 0.5


def strong_links(findings: Findings) -> pd.DataFrame:
    """Return the strongest edges between two mapped genes, and whether each is `known`."""
    identities = findings.identities
    links = findings.links.assign(known=findings.known)
    links = links[links["probable"] & (links["strength"] > 0)]
    links = links.head(int(_STRONG_SHARE * len(findings.proteins)))
    i, j = links["i"].to_numpy(), links["j"].to_numpy()
    return links[identities.mapped[i] & identities.mapped[j] & ~identities.same_gene(i, j)]


def unknown_edges(findings: Findings) -> pd.DataFrame:
    """Return the strong edges that neither STRING nor a complex has, strongest first.

    Those within a gene family come last: its proteins share peptides, and so their errors.
    The index is the edge's place among the links.
    """
    links = strong_links(findings).query("not known")
    i, j = links["i"].to_numpy(), links["j"].to_numpy()
    clusters = findings.labels[i]
    shared = (clusters == findings.labels[j]) & (clusters <= findings.n_major)
    ends = {"source": findings.names(i), "target": findings.names(j)}
    table = pd.DataFrame(ends, links.index, dtype="str")
    table = table.join(links[["strength", "correlation", "partial_correlation", "probability"]])
    table["cluster"] = pd.Series(clusters, links.index, "Int64").where(shared)
    table["name"] = pd.array([findings.name(k) for k in clusters * shared], "str")
    table["similar_genes"] = findings.identities.one_family(i, j)
    return table.sort_values("similar_genes", kind="stable")


def new_members(findings: Findings) -> pd.DataFrame:
    """Return each named cluster's members that are not in its set.

    First come the clusters that their set explains best, where an outsider means most.
    """
    identities = findings.identities
    clusters = [k for k in range(1, findings.n_major + 1) if not findings.is_borrowed(k)]
    proteins = np.concatenate([np.zeros(0, int), *map(findings.outside_naming_set, clusters)])
    cluster = findings.labels[proteins].astype(int)
    outside = np.bincount(cluster)[cluster] / np.bincount(findings.labels)[cluster]
    table = pd.DataFrame(
        {
            "protein": pd.array(findings.names(proteins), "str"),
            "gene": pd.array(["; ".join(identities.genes[i]) for i in proteins], "str"),
            "description": pd.array([identities.descriptions[i] for i in proteins], "str"),
            "cluster": cluster,
            "name": pd.array([findings.name(k) for k in cluster], "str"),
            "share_in_set": (1 - outside).round(4),
            "membership": findings.membership[proteins].round(4),
        }
    )
    order = ["share_in_set", "cluster", "membership"]
    return table.sort_values(order, ascending=[False, True, False], ignore_index=True)
