"""Load and save the CPTAC breast cancer proteome, which ships as an example of a whole study."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from bngc_dash.support.locations import DATA

KEY = "cptac-breast"
TITLE = "CPTAC breast cancer proteome"
TUMOURS, PROTEINS = 122, 10_107
PAPER_URL = "https://doi.org/10.1016/j.cell.2020.10.036"
LICENCE_URL = "https://creativecommons.org/licenses/by/4.0/"
CITATION = (
    "Krug K et al. Proteogenomic landscape of breast cancer tumorigenesis and targeted therapy. "
    "Cell 183:1436 (2020). Data from the Clinical Proteomic Tumor Analysis Consortium (NCI/NIH), "
    f"under CC BY 4.0 ({LICENCE_URL})."
)
NOTE = (
    "Breast tumours measured by TMT mass spectrometry for the Clinical Proteomic Tumor Analysis "
    f"Consortium (Krug et al. 2020), under CC BY 4.0 ({LICENCE_URL}). Changed from the published "
    "table: values are rounded to two decimals, each protein keeps only its accession and gene, "
    "and the annotations lack the repeated sample IDs and the types of mutation."
)

_FILE = DATA / f"{KEY}.npz"
_STEPS = 100  # values are stored as whole hundredths
_GAP = np.iinfo(np.int16).min


@dataclass(frozen=True)
class Study:
    """A study has its values, its samples' annotations and its proteins' genes."""

    values: pd.DataFrame  # samples × proteins; gaps are NaN
    annotations: pd.DataFrame
    genes: dict[str, tuple[str, ...]]


def load_study() -> Study:
    """Load the example from the shipped file."""
    with np.load(_FILE) as stored:
        samples, proteins, genes, columns = (
            stored[name].tolist() for name in ("samples", "proteins", "genes", "columns")
        )
        steps, annotations = stored["steps"].T, stored["annotations"]
    return Study(
        pd.DataFrame(np.where(steps == _GAP, np.nan, steps / _STEPS), samples, proteins),
        pd.DataFrame(annotations, samples, columns, dtype="str"),
        {protein: tuple(cell.split()) for protein, cell in zip(proteins, genes, strict=True)},
    )


def save_study(study: Study) -> None:
    """Write the shipped file, with values rounded to hundredths."""
    steps = (study.values * _STEPS).round()
    assert steps.abs().max(axis=None) < -_GAP
    np.savez_compressed(
        _FILE,
        steps=np.ascontiguousarray(steps.fillna(_GAP).to_numpy(np.int16).T),
        samples=study.values.index.tolist(),
        proteins=study.values.columns.tolist(),
        genes=[" ".join(study.genes[protein]) for protein in study.values],
        columns=study.annotations.columns.tolist(),
        annotations=study.annotations.to_numpy(str),
    )
