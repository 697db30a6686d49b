"""The reasons to doubt a result, gravest first."""

import re

import numpy as np

from bngc_dash.method.stability import STABLE
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.results.findings import Findings
from bngc_dash.support.sizes import VERY_FEW_SAMPLES
from bngc_dash.support.wording import count

# Saved analyses hold their warnings as text, so that is how this one is known.
_FEW_SAMPLES = re.compile(r"\bonly \d+ (independent )?samples\b", re.IGNORECASE)


def ranked(
    dataset: Dataset,
    artefacts: list[str],
    noise: list[str],
    unstable: list[str],
    unsettled: list[str],
) -> list[str]:
    """What leaves nothing to conclude, then what makes false clusters, then what blurs them."""
    few = [text for text in dataset.warnings if _FEW_SAMPLES.search(text)]
    hopeless = few if dataset.effective_n <= VERY_FEW_SAMPLES else []
    rest = [text for text in dataset.warnings if text not in dataset.remedies]
    order = hopeless, noise, artefacts, unstable, few, unsettled, rest
    return list(dict.fromkeys(text for texts in order for text in texts))


def firm_clusters(findings: Findings, scores: np.ndarray | None) -> int:
    """How many major clusters have a mean score that counts as stable."""
    labels, major = findings.labels, slice(1, findings.n_major + 1)
    return int((np.bincount(labels, scores)[major] / np.bincount(labels)[major] >= STABLE).sum())


def instability(findings: Findings) -> list[str]:
    """A warning, if most clusters are unstable."""
    stable, total = firm_clusters(findings, findings.stability), findings.n_major
    if 2 * stable >= total:
        return []
    some = f"Only {stable:,}" if stable else "None"
    return [
        f"{some} of the {count(total, 'cluster')} {'recur' if stable > 1 else 'recurs'} when the "
        "samples are drawn again. Treat the faint ones as tentative."
    ]
