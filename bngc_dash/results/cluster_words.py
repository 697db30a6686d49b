"""Mark a cluster that should not be quoted as a firm discovery of the study's own."""

from bngc_dash.method.stability import STABLE_SCORE
from bngc_dash.results.partition import Partition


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
