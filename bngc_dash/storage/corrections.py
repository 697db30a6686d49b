"""Save and load what an analysis needs for its corrections to be changed later."""

from dataclasses import asdict, replace
from typing import Any

import numpy as np
import pandas as pd

from bngc_dash.preparing.artefacts import Remedy
from bngc_dash.preparing.dataset import Dataset
from bngc_dash.reading import Matrix
from bngc_dash.support.bundle import Arrays, require
from bngc_dash.support.wording import Decision


def pack_corrections(dataset: Dataset) -> tuple[dict[str, Any] | None, Arrays]:
    """Pack what a change of the corrections needs.

    Of the scaled matrix, only the cells that differ from the prepared values take room.
    """
    if (scaled := dataset.scaled) is None or dataset.values is None or dataset.gaps is None:
        return None, {}
    cells = scaled.values.to_numpy()
    blank = np.isnan(cells)
    own = ~blank & (cells != _laid_out(dataset.values, *scaled.values.axes))
    facts = {
        "used_up": dataset.lost_degrees,
        "remedies": {text: asdict(remedy) for text, remedy in dataset.remedies.items()},
        "samples": scaled.values.index.tolist(),
        "proteins": scaled.values.columns.tolist(),
        "annotations": scaled.annotations.to_dict("list"),
        "genes": {name: genes for name, genes in scaled.genes.items() if name not in dataset.genes},
        "decisions": [asdict(decision) for decision in scaled.decisions],
    }
    masks = {"gaps": dataset.gaps, "scaled_blank": blank, "scaled_own": own}
    return facts, {name: np.packbits(mask) for name, mask in masks.items()} | {"scaled": cells[own]}


def with_corrections(dataset: Dataset, facts: dict[str, Any] | None, arrays: Arrays) -> Dataset:
    """Give a dataset back the scaled matrix and the remedies that `pack_corrections` saved."""
    if facts is None or dataset.values is None:
        return dataset
    samples, proteins = pd.Index(facts["samples"]), pd.Index(facts["proteins"])
    require(len(samples) * len(proteins) <= 8 * len(arrays["scaled_own"]))
    require(0 <= facts["used_up"] < dataset.n - 2)
    cells = _laid_out(dataset.values, samples, proteins)
    cells[_mask(arrays["scaled_own"], cells.shape)] = arrays["scaled"]
    cells[_mask(arrays["scaled_blank"], cells.shape)] = np.nan
    scaled = Matrix(
        pd.DataFrame(cells, samples, proteins, copy=False),
        pd.DataFrame(facts["annotations"], samples, dtype="str"),
        dataset.genes | {name: tuple(genes) for name, genes in facts["genes"].items()},
        tuple(Decision(**decision) for decision in facts["decisions"]),
        "rows",
        True,
        descriptions=dataset.descriptions,
        accessions=dataset.accessions,
        gene_notes=dataset.gene_notes,
    )
    return replace(
        dataset,
        lost_degrees=int(facts["used_up"]),
        gaps=_mask(arrays["gaps"], dataset.values.shape),
        remedies={text: Remedy(**remedy) for text, remedy in facts["remedies"].items()},
        scaled=scaled,
    )


def _laid_out(values: pd.DataFrame, samples: pd.Index, proteins: pd.Index) -> np.ndarray:
    return np.array(values.reindex(index=samples, columns=proteins), dtype=float, order="F")


def _mask(bits: np.ndarray, shape: tuple[int, ...]) -> np.ndarray:
    return np.unpackbits(bits)[: np.prod(shape)].reshape(shape).astype(bool)
