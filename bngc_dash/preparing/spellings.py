"""Join the halves of an antibody that the batches of one table spell differently."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd

from bngc_dash.preparing import value_words as words
from bngc_dash.reading.model import Matrix
from bngc_dash.reference.names import antibody_key, is_antibody
from bngc_dash.support.wording import Decision


def merge_spellings(matrix: Matrix) -> tuple[Matrix, list[Decision]]:
    """Join each antibody under its commonest spelling, unless a sample has both."""
    spellings = defaultdict(list)
    gappy = matrix.values.columns[matrix.values.isna().any()]
    for name in filter(is_antibody, gappy.tolist()):
        spellings[antibody_key(name)].append(name)
    values, joined = matrix.values, []
    for names in spellings.values():
        if len(names) > 1 and (halves := values[names]).count(axis=1).max() == 1:
            kept = halves.count().idxmax()
            values = values.drop(columns=[name for name in names if name != kept])
            values[kept] = halves.max(axis=1)
            joined.append(" = ".join(names))
    if not joined:
        return matrix, []
    return replace(matrix, values=values), [words.joined_spellings(joined)]


def split_antibody_warning(
    values: np.ndarray, proteins: pd.Index, dropped: np.ndarray
) -> list[Decision]:
    """Warn of antibodies lost because batches name them apart, as p53-R-E and p53-R-V."""
    versions = defaultdict(list)
    for j, name in zip(dropped, proteins[dropped], strict=True):
        versions[antibody_key(re.sub(r"[-._][RMGT][-._][A-Z]{1,2}$", "", name))].append(j)
    split = [
        group
        for group in versions.values()
        if len(group) > 1 and (~np.isnan(values[:, group])).sum(axis=1).max() == 1
    ]
    if not split:
        return []
    needed = max(np.isnan(values[:, group]).mean(axis=0).min() for group in split)
    return [words.split_antibodies(len(split), list(proteins[split[0]]), needed)]
