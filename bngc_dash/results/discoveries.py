"""Find what a result holds that the databases do not. These are leads, and not facts."""

import numpy as np
import pandas as pd

from bngc_dash.results.partition import Partition

# Of the strongest edges, as many as this share of the proteins count as strong.
_STRONG_SHARE = 0.5


def strong_links(partition: Partition) -> pd.DataFrame:
    """Return the strongest edges between two mapped genes, and whether each is `known`."""
    identities = partition.identities
    links = partition.links.assign(known=partition.known)
    links = links[links["probable"] & (links["strength"] > 0)]
    links = links.head(int(_STRONG_SHARE * len(partition.proteins)))
    i, j = links["i"].to_numpy(), links["j"].to_numpy()
    return links[identities.mapped[i] & identities.mapped[j] & ~identities.same_gene(i, j)]


def unknown_edges(partition: Partition) -> pd.DataFrame:
    """Return the strong edges that neither STRING nor a complex has, strongest first.

    Those within a gene family come last: its proteins share peptides, and so their errors.
    The index is the edge's place among the links.
    """
    links = strong_links(partition).query("not known")
    i, j = links["i"].to_numpy(), links["j"].to_numpy()
    clusters = partition.labels[i]
    shared = (clusters == partition.labels[j]) & (clusters <= partition.n_major)
    ends = {"source": partition.names(i), "target": partition.names(j)}
    table = pd.DataFrame(ends, links.index, dtype="str")
    table = table.join(links[["strength", "correlation", "partial_correlation", "probability"]])
    table["cluster"] = pd.Series(clusters, links.index, "Int64").where(shared)
    table["name"] = pd.array([partition.name(k) for k in clusters * shared], "str")
    table["similar_genes"] = partition.identities.one_family(i, j)
    return table.sort_values("similar_genes", kind="stable")


def new_members(partition: Partition) -> pd.DataFrame:
    """Return each named cluster's members that are not in its set.

    First come the clusters that their set explains best, where an outsider means most.
    """
    identities = partition.identities
    clusters = [k for k in range(1, partition.n_major + 1) if not partition.is_borrowed(k)]
    proteins = np.concatenate([np.zeros(0, int), *map(partition.outside_naming_set, clusters)])
    cluster = partition.labels[proteins].astype(int)
    outside = np.bincount(cluster)[cluster] / np.bincount(partition.labels)[cluster]
    table = pd.DataFrame(
        {
            "protein": pd.array(partition.names(proteins), "str"),
            "gene": pd.array(["; ".join(identities.genes[i]) for i in proteins], "str"),
            "description": pd.array([identities.descriptions[i] for i in proteins], "str"),
            "cluster": cluster,
            "name": pd.array([partition.name(k) for k in cluster], "str"),
            "share_in_set": (1 - outside).round(4),
            "membership": partition.membership[proteins].round(4),
        }
    )
    order = ["share_in_set", "cluster", "membership"]
    return table.sort_values(order, ascending=[False, True, False], ignore_index=True)
