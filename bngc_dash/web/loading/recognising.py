"""Tell from its content whether a file is a matrix, a result, or a file that goes with one."""

import contextlib
import re
from collections.abc import Sequence
from enum import StrEnum

import numpy as np

from bngc_dash.containers.sheets import read_cells
from bngc_dash.gene_sets.annotation_files import annotation_kind, is_uniprot_table
from bngc_dash.gene_sets.identity import identify
from bngc_dash.preparing.annotations.sheets import join_sheet, read_sheet
from bngc_dash.reading import Matrix
from bngc_dash.storage.archive import looks_like_analysis
from bngc_dash.storage.uploads import Upload
from bngc_dash.support.errors import InputError

# A clinical table has columns of numbers too, but fewer than this, or beside many of text.
_FEW_MEASURES, _MEASURES_PER_NOTE = 10, 4
_CERTAINLY_PROTEINS = 150
_FEWEST_SAMPLES = 4
_MOST_SHEET_ROWS = 5000


class Role(StrEnum):
    """A role is what a dropped file is for. The page's upload buttons use the same values."""

    MATRIX = "matrix"
    SHEET = "sample-sheet"
    GENE_SETS = "gene-sets"
    ANNOTATION = "annotation"
    RESULT = "result"


def roles_of(
    uploads: Sequence[Upload], meant: Role, shown: Matrix | None = None
) -> dict[Upload, Role]:
    """Return what each of the files that arrived together is.

    `meant` is the purpose of the button or the place that took them, and settles only doubtful
    cases. `shown` is the matrix on the screen.
    """
    roles: dict[Upload, Role] = {}
    for upload in sorted(uploads, key=lambda upload: -upload.path.stat().st_size):
        larger = [other for other, role in roles.items() if role == Role.MATRIX]
        roles[upload] = _role_of(upload, meant, shown, larger)
    return {upload: roles[upload] for upload in uploads}


def one_of_each(roles: dict[Upload, Role]) -> dict[Role, Upload]:
    """Return the files by their roles. Raises InputError unless they can make one analysis."""
    files = {role: upload for upload, role in roles.items()}
    if len(files) < len(roles) or (Role.RESULT in files and len(files) > 1):
        raise InputError(
            "Drop one matrix here, with its sample sheet if it has one. "
            "To analyse several together, open Compare."
        )
    return files


def _role_of(upload: Upload, meant: Role, shown: Matrix | None, larger: list[Upload]) -> Role:
    """Return what one file is, given the `larger` matrices that came with it."""
    if looks_like_analysis(upload.path):
        return Role.RESULT
    if re.search(r"\.gm[tx](\.\w+)?$", upload.name.lower()):
        return Role.GENE_SETS
    if kind := annotation_kind(upload.path):
        return meant if (kind, meant) == ("gaf", Role.GENE_SETS) else Role.ANNOTATION
    if not upload.is_small:  # too slow to look into here
        return meant
    matrix = _as_matrix(upload)
    beside = [found for found in map(_as_matrix, larger) if found]
    known = [*beside, shown] if shown else beside
    # A larger matrix that has not been read yet is taken on trust.
    accompanies = len(beside) < len(larger) or any(describes(upload, other) for other in beside)
    if matrix and _holds_proteins(matrix, known, accompanies or meant == Role.SHEET):
        return Role.MATRIX
    if any(describes(upload, other) for other in known):
        return Role.SHEET
    if _is_uniprot_workbook(upload):
        return Role.ANNOTATION
    if meant != Role.MATRIX:
        return meant
    return Role.SHEET if matrix or _is_table_of_words(upload) else Role.MATRIX


def _is_uniprot_workbook(upload: Upload) -> bool:
    with contextlib.suppress(InputError):
        return is_uniprot_table(read_cells(upload.path)[0].rows)
    return False


def _as_matrix(upload: Upload) -> Matrix | None:
    with contextlib.suppress(InputError):
        return upload.matrix() if upload.is_small else None
    return None


def _holds_proteins(matrix: Matrix, known: list[Matrix], expects_sheet: bool) -> bool:
    """Say whether a table's numbers are proteins, and not facts about samples, such as their age.

    Its names decide if they are those of a `known` matrix, then its shape, then their look.
    """
    samples, measures, notes = (
        len(matrix.values),
        matrix.values.columns,
        matrix.annotations.shape[1],
    )
    for other in known:
        if measures.isin(other.values.columns).mean() > 0.5:
            return True
        if measures.isin(other.values.index).mean() > 0.5:  # a sheet, read the wrong way round
            return False
    enough = (
        _CERTAINLY_PROTEINS if expects_sheet else max(_FEW_MEASURES, _MEASURES_PER_NOTE * notes)
    )
    if samples >= _FEWEST_SAMPLES and len(measures) >= enough:
        return True
    # A sheet may hold a few assays that are named as genes, such as CRP.
    if len(measures) < (_FEW_MEASURES if expects_sheet else min(notes, _FEW_MEASURES)):
        return False
    if not expects_sheet and min(samples, len(measures)) >= _FEWEST_SAMPLES:
        stems = measures.str.replace(r"\d+", "", regex=True)
        if stems.value_counts().max() > 0.8 * len(measures):  # identifiers, as headings vary more
            return True
    return bool(identify(list(measures), matrix.genes).mapped.mean() > 0.5)


def describes(upload: Upload, matrix: Matrix) -> bool:
    """Say whether the file is a sheet that names some of the matrix's samples."""
    try:
        join_sheet(matrix, read_sheet(upload.file))
    except InputError:
        return False
    return True


def _is_table_of_words(upload: Upload) -> bool:
    """Say whether the file is a short table with words beside its first column, or a narrow one.

    Other text, such as sequences or prose, may split into cells too, but not on most of its lines.
    """
    try:
        table = read_cells(upload.path)[0]
    except InputError:
        return False
    filled = np.array(table.rows, object)[1:, 1:] != ""
    if not _FEWEST_SAMPLES <= len(filled) <= _MOST_SHEET_ROWS or filled.any(axis=1).mean() < 0.6:
        return False
    words = filled & np.isnan(table.numbers[1:, 1:])
    return filled.shape[1] < _FEWEST_SAMPLES or bool(words.sum() > 0.15 * filled.sum())
