"""Does one more protein change the clusters any more than another seed does?"""

import warnings

import numpy as np
import pandas as pd
from sklearn.metrics import adjusted_rand_score
from studies import study

from bngc_dash import analyze

SIZES = (100, 500, 2_000)
DRAWS = 3


def compare(values, p, rng):
    """Agreement on p proteins of a study, with one more put among them and with another seed."""
    more = values.sample(p + 1, axis=1, random_state=rng)
    fewer = more.drop(columns=rng.choice(list(more)))
    first, added, reseeded = analyze(fewer), analyze(more), analyze(fewer, seed=1)
    labels = first.clusters.set_index("protein")["cluster"]
    row = {"proteins": p}
    for name, other in (("one more protein", added), ("another seed", reseeded)):
        again = other.clusters.set_index("protein")["cluster"][labels.index]
        row[name] = adjusted_rand_score(labels, again)
    return row | {"ratio of edges": len(added.edges) / len(first.edges)}


if __name__ == "__main__":
    warnings.simplefilter("ignore")
    rng = np.random.default_rng(0)
    studies = [study(name) for name in ("breast", "ovary", "colon")]
    rows = [compare(values, p, rng) for values in studies for p in SIZES for _ in range(DRAWS)]
    print(pd.DataFrame(rows).groupby("proteins").agg(["mean", "sem"]).round(3).to_string())
