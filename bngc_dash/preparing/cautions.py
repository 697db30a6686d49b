"""Warn of data that can be fitted, but may mislead."""

import math
import re
from collections import Counter, defaultdict

import numpy as np
import pandas as pd

from bngc_dash.reference.barcodes import sample_types
from bngc_dash.reference.names import antibody_key
from bngc_dash.support import sizes
from bngc_dash.support.wording import Decision, count, quote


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
    text = (
        f"Lost {count(len(split), 'protein')} measured under different names in separate batches "
        f"of samples, such as {' and '.join(map(quote, proteins[split[0]]))}. They were not "
        "merged, as batches can differ. To keep them, use the samples of one batch only, or allow "
        f"{math.ceil(100 * needed)}% missing values, which fills in the other batch."
    )
    return [Decision("missing", text, warning=True)]


def sample_warnings(samples: pd.Index, lost_degrees: int) -> list[Decision]:
    """Warn if the samples are few, once `lost_degrees` are taken, or of several TCGA types."""
    texts, left = [], len(samples) - lost_degrees
    if left < sizes.FEW_SAMPLES:
        worth = f", worth {left} after centring or adjustment" if lost_degrees else ""
        if len(samples) < sizes.MIN_SAMPLES:
            meaning = f"A network needs {sizes.MIN_SAMPLES}, but each protein can still be tested."
        elif left <= sizes.VERY_FEW_SAMPLES:
            meaning = "A network of so few is mostly chance: trust its edges and clusters little."
        else:
            meaning = (
                f"With fewer than {sizes.FEW_SAMPLES}, the network and its clusters are "
                "uncertain: treat them as a first look."
            )
        texts.append(f"There are only {len(samples)} samples{worth}. {meaning}")
    types = Counter(filter(None, sample_types(samples) or ()))
    if len(types) > 1:
        mix = ", ".join(f"{kind.lower()} ({n:,})" for kind, n in types.most_common())
        texts.append(
            f"The barcodes show a mix of sample types: {mix}. Differences between types can look "
            f"like links between proteins, so consider a subset by {quote('Sample type')}."
        )
    return [Decision("samples", text, warning=True) for text in texts]
