"""Prepare the built-in breast study like an upload."""

from dataclasses import replace

from bngc_dash.preparing.dataset import Dataset, matrix_dataset
from bngc_dash.preparing.preparation import Preparation
from bngc_dash.reading import Matrix
from bngc_dash.reference import breast_study
from bngc_dash.support.wording import Decision


def breast_matrix() -> Matrix:
    """Return the study as if it had been read from a file."""
    study, credit = breast_study.load_study(), Decision("format", breast_study.NOTE)
    return Matrix(study.values, study.annotations, study.genes, (credit,), "rows", True)


def breast_dataset() -> Dataset:
    """Return the study prepared with the default choices."""
    dataset = matrix_dataset(breast_matrix(), Preparation(), None)
    origin = dataset.origin | {"example": breast_study.KEY}
    return replace(dataset, name="CPTAC breast", title=breast_study.TITLE, origin=origin)
