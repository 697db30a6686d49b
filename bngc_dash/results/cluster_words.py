"""Name a cluster, and mark one that should not be quoted as a firm discovery of the study's own."""

from typing import Any

from bngc_dash.method.stability import STABLE_SCORE
from bngc_dash.results.partition import Partition

UNSCORED = "Only clusters of four or more are scored."


def cautions(partition: Partition, cluster: int) -> str:
    """Return "borrowed", "unstable", both or neither. Clusters under four have no verdict."""
    if cluster > partition.n_major:
        return ""
    scores = partition.score_stability
    applies = {
        "borrowed": partition.is_borrowed(cluster),
        "unstable": scores is not None and scores[cluster - 1] < STABLE_SCORE,
    }
    return ", ".join(word for word, holds in applies.items() if holds)


def with_cautions(name: str, partition: Partition, cluster: int) -> str:
    """Put a cluster's cautions after its name or number, so that they are copied with it."""
    said = cautions(partition, cluster)
    return f"{name} ({said})".lstrip() if said else name


def caption(partition: Partition, level: str, name: Any) -> str:
    """Return what the page calls a theme, a cluster or a protein."""
    if level == "theme":
        return partition.theme_caption(name)
    if level == "cluster":
        return partition.caption(name)
    return partition.identities.label_of.get(name, name)


def numbered(partition: Partition, cluster: int) -> str:
    return f"{cluster} · {partition.caption(cluster)}"
