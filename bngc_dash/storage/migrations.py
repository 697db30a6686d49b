"""Bring a saved analysis of an earlier format up to the current one."""

from dataclasses import asdict
from typing import Any

import numpy as np
from scipy.spatial.distance import squareform

from bngc_dash.method.network import MEASURES, Network
from bngc_dash.method.tuning import Tuning
from bngc_dash.preparing.dataset import LITERAL, Dataset
from bngc_dash.reference.credits import PATHWAYS
from bngc_dash.samples.question import PLAIN
from bngc_dash.support.bundle import Arrays, require


def migrate(manifest: dict[str, Any], arrays: Arrays, dataset: Dataset) -> None:
    """Bring the manifest and the arrays up to date, in place. No cluster or edge changes."""
    version = manifest["format_version"]
    if version < 2:
        _from_version_1(manifest, arrays, dataset)
    if version < 3:
        manifest["fit"] |= asdict(_tuning_of_version_2(manifest["fit"], len(dataset.proteins)))
    if version < 4:  # its answer was found by the plain statistics, and must not change
        manifest["question"] = manifest.get("question", {}) | {"statistics": PLAIN}
        dataset.origin[LITERAL] = True
    manifest.setdefault("first_format", version)


def _from_version_1(manifest: dict[str, Any], arrays: Arrays, dataset: Dataset) -> None:
    """List the pairs of version 1, which held whole triangles and no correlations."""
    r, probability, strength = (
        square(arrays[name], len(dataset.proteins))
        for name in ("partial_correlation", "probability", "weights")
    )
    correlation = dataset.correlations[manifest["fit"]["on_ranks"]]
    network = Network.from_matrices(r, probability, correlation, strength)
    arrays |= {name: getattr(network, name) for name in ("pairs", *MEASURES)}
    manifest["fit"]["candidates"], manifest["dimension"] = 0, arrays["points"].shape[1]
    if not manifest["gene_sets"]:  # version 1 scores the 12 pathways alone
        manifest["settings"]["library"] = [PATHWAYS]


def _tuning_of_version_2(fit: dict[str, Any], p: int) -> Tuning:
    """Return the numbers that went with the name that version 2 gave its weights."""
    weights, candidates = fit["weights"], fit["candidates"]
    if weights == "blocks":
        return Tuning("plain blocks", candidates, levelling=0.2, steps=20, default_lambda=1.8)
    if weights != "overlapping":
        return Tuning(weights, candidates)
    if not candidates:
        return Tuning("dense overlapping", steps=3, default_lambda=1.8)
    return Tuning(
        weights,
        candidates,
        levelling=0.2,
        power=1.5,
        steps=9,
        default_lambda=2.0,
        inner_share=0.3,
        listed_ties=p,
    )


def square(triangle: np.ndarray, p: int) -> np.ndarray:
    """Return the symmetric matrix, with zeros on its diagonal, that was saved as this triangle."""
    require(triangle.shape == (p * (p - 1) // 2,))
    return squareform(triangle.astype(np.float32))
