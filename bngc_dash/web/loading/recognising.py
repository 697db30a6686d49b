"""Tell from its content whether a file is a matrix, a sample sheet, gene sets or a result."""

import re
from collections.abc import Sequence
from enum import StrEnum

import numpy as np

from bngc_dash.containers.sheets import read_cells
from bngc_dash.preparing.annotations.sheets import join_sheet, read_sheet
from bngc_dash.reading import Matrix
from bngc_dash.storage.archive import looks_like_analysis
from bngc_dash.storage.uploads import Upload
from bngc_dash.support.errors import InputError

# A clinical table has columns of numbers too, but fewer than this, or beside many of text.
_FEW_MEASURES, _MEASURES_PER_NOTE = 10, 4
_CERTAINLY_PROTEINS = 150


class Role(StrEnum):
    """A role is what a dropped file is for. The page's upload buttons use the same values."""

    MATRIX = "matrix"
    SHEET = "sample-sheet"
    GENE_SETS = "gene-sets"
    RESULT = "result"


def role_of(upload: Upload, meant: Role, shown: Matrix | None = None, alone: bool = True) -> Role:
    """Return what the file is.

    `meant` is the purpose of the button or the place that took it, and settles only doubtful
    cases. `shown` is the matrix on the screen. A file is not `alone` if a matrix came with it.
    """
    if looks_like_analysis(upload.path):
        return Role.RESULT
    if re.search(r"\.gm[tx](\.\w+)?$", upload.name.lower()):
        return Role.GENE_SETS
    if not upload.is_small:  # too slow to look into here
        return meant
    matrix = _as_matrix(upload)
    if matrix and _holds_proteins(matrix, meant, shown):
        return Role.MATRIX
    if shown and describes(upload, shown):
        return Role.SHEET
    if meant != Role.MATRIX:
        return meant
    is_sheet = not alone if matrix else _is_mostly_text(upload)
    return Role.SHEET if is_sheet else Role.MATRIX


def roles_of(uploads: Sequence[Upload], meant: Role, shown: Matrix | None) -> dict[Role, Upload]:
    """Sort files that arrived together. Raises InputError if two are of one kind."""
    roles: dict[Role, Upload] = {}
    for upload in sorted(uploads, key=lambda upload: -upload.path.stat().st_size):
        role = role_of(upload, meant, shown, alone=Role.MATRIX not in roles)
        if role in roles or (roles and Role.RESULT in (role, *roles)):
            raise InputError(
                "Drop one matrix here, with its sample sheet if it has one. "
                "To analyse several together, open Compare."
            )
        roles[role] = upload
    return roles


def _as_matrix(upload: Upload) -> Matrix | None:
    try:
        return upload.matrix()
    except InputError:
        return None


def _holds_proteins(matrix: Matrix, meant: Role, shown: Matrix | None) -> bool:
    measures = matrix.values.columns
    if shown and measures.isin(shown.values.columns).mean() > 0.5:  # a corrected copy
        return True
    if meant == Role.SHEET:
        return len(measures) >= _CERTAINLY_PROTEINS
    return len(measures) >= max(_FEW_MEASURES, _MEASURES_PER_NOTE * matrix.annotations.shape[1])


def describes(upload: Upload, matrix: Matrix) -> bool:
    """Say whether the file is a sheet that names some of the matrix's samples."""
    try:
        join_sheet(matrix, read_sheet(upload.file))
    except InputError:
        return False
    return True


def _is_mostly_text(upload: Upload) -> bool:
    """Say whether the file is a short table with a column of words beside its first."""
    try:
        table = read_cells(upload.path)[0]
    except InputError:
        return False
    filled = np.array(table.rows, object)[1:, 1:] != ""
    words = filled & np.isnan(table.numbers[1:, 1:])
    return 4 <= len(filled) <= 5000 and words.sum() > 0.15 * filled.sum()
