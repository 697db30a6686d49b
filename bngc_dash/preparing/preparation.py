"""Turn a matrix as read into one that can be fitted: complete, finite and not too wide."""

import hashlib
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from bngc_dash.preparing import adjustment, centring
from bngc_dash.preparing import value_words as words
from bngc_dash.preparing.annotations.columns import read_columns
from bngc_dash.preparing.annotations.outcomes import read_outcome
from bngc_dash.preparing.artefacts import find_artefacts, sample_warnings
from bngc_dash.preparing.choices import Preparation
from bngc_dash.preparing.corrections import corrected
from bngc_dash.preparing.gaps import fill_gaps
from bngc_dash.preparing.scale import apply_scale
from bngc_dash.preparing.spellings import merge_spellings, split_antibody_warning
from bngc_dash.preparing.subsets import choose_samples
from bngc_dash.reading.model import ZEROS_BLANKED, Matrix
from bngc_dash.support import sizes
from bngc_dash.support.errors import InputError
from bngc_dash.support.threads import one_blas_thread
from bngc_dash.support.wording import Decision, count

_LARGEST_VALUE = 1e100  # its square must not overflow
_BLOCK = 500  # proteins at a time, where NumPy would copy the whole matrix


@dataclass(frozen=True)
class Prepared:
    """A prepared matrix is ready to fit, and comes with what was done to make it so."""

    values: pd.DataFrame  # samples × proteins, with no gaps and no constant or identical proteins
    annotations: pd.DataFrame
    decisions: tuple[Decision, ...]
    gaps: np.ndarray  # the values that were filled in
    lost_degrees: int  # degrees of freedom
    scaled: Matrix  # what `refine` started from
    logged: bool = False


def prepare(matrix: Matrix, preparation: Preparation = Preparation()) -> Prepared:
    """Subset and log a matrix, then `refine` it. Names must be spelled as in the matrix."""
    matrix, joins = merge_spellings(matrix)
    rows, decisions = choose_samples(matrix, preparation.subset_column, preparation.subset_value)
    decisions = [*joins, *decisions]
    # A copy with each protein's values side by side, wherever the matrix came from.
    values = np.take(matrix.values.to_numpy(dtype=float).T, rows, axis=1).T
    _require_samples(len(rows), values.shape[1])
    axes = matrix.values.index[rows], matrix.values.columns
    blanked = any(decision.topic == ZEROS_BLANKED for decision in matrix.decisions)
    logged, notes = apply_scale(values, axes, preparation.log, preparation.zeros_missing, blanked)
    if (values > _LARGEST_VALUE).any() or (values < -_LARGEST_VALUE).any():
        raise InputError("Some values are too large to be measurements. Correct or log them.")
    scaled = replace(
        matrix,
        values=pd.DataFrame(values, *axes, copy=False),
        annotations=matrix.annotations.iloc[rows],
        decisions=(*matrix.decisions, *decisions, *notes),
    )
    refined = refine(scaled, preparation)
    own = (*decisions, *notes, *refined.decisions)
    return replace(refined, decisions=own, logged=logged)


@one_blas_thread()
def refine(scaled: Matrix, preparation: Preparation) -> Prepared:
    """Correct the samples as chosen, drop what cannot be used, look for artefacts, fill gaps."""
    matrix, members = corrected(replace(scaled, decisions=()), preparation)
    decisions, (samples, proteins) = list(matrix.decisions), matrix.values.axes
    values = matrix.values.to_numpy()
    if not len(samples) and preparation.exclude:
        _require_samples(0, len(proteins))
    kept = _drop_sparse(values, proteins, preparation.max_missing, decisions)
    _require_samples(len(samples), len(proteins))

    columns = read_columns(matrix.annotations, preparation.types)
    adjusted = [columns[name] for name in preparation.adjust]
    values = unadjusted = _only(values, kept)
    if adjusted:
        values, decision = adjustment.adjust(values, adjusted)
        decisions += [decision, *adjustment.confounding(adjusted, columns.values())]
    usable, variances = _usable_proteins(values, proteins[kept], decisions)
    lost_degrees, notes = centring.lost_degrees(unadjusted, adjusted, columns.values())
    decisions += notes
    decisions += find_artefacts(
        _only(values, usable), unadjusted, members, columns.values(), adjusted
    )

    usable = _most_variable(usable, variances, preparation.max_proteins, decisions)
    values = _only(values, usable)
    filled, decision = fill_gaps(values, preparation.fill)
    decisions += [decision, *sample_warnings(samples, lost_degrees)]
    decisions += [Decision("columns", column.note) for column in columns.values() if column.note]
    if preparation.survival:
        time, status = preparation.survival
        outcome = read_outcome(matrix.annotations, time, status, preparation.event)
        decisions.append(Decision("survival", outcome.sentence, warning=outcome.doubtful))
    elif preparation.event is not None:
        raise InputError("An event's value needs the two columns of survival: time, then event.")
    frame = pd.DataFrame(filled, samples, proteins[kept[usable]], copy=False)
    return Prepared(
        frame, matrix.annotations, tuple(decisions), np.isnan(values), lost_degrees, scaled
    )


def _only(values: np.ndarray, columns: np.ndarray) -> np.ndarray:
    """Return these columns, given in order. A proteome is too large to copy for nothing."""
    return np.asfortranarray(values) if len(columns) == values.shape[1] else values[:, columns]


def _require_samples(n_samples: int, n_proteins: int) -> None:
    if n_samples < sizes.FEWEST_SAMPLES:
        raise InputError(
            f"Too few samples: {count(n_samples, 'sample')} × {count(n_proteins, 'protein')}. "
            f"At least {sizes.FEWEST_SAMPLES} samples are needed, and a network of their own needs "
            f"at least {sizes.MIN_SAMPLES}. Add samples, or swap rows and columns if they are the "
            "wrong way round."
        )


def _require_proteins(left: int, cause: str) -> None:
    if left < sizes.MIN_PROTEINS:
        raise InputError(
            f"Too few proteins: {left} can be used, and at least {sizes.MIN_PROTEINS} are "
            f"needed. {cause}"
        )


def _drop_sparse(
    values: np.ndarray, proteins: pd.Index, allowed: float, decisions: list[Decision]
) -> np.ndarray:
    _require_proteins(len(proteins), "Check that rows and columns are the right way round.")
    gaps = np.isnan(values).sum(axis=0)
    empty = gaps == len(values)
    sparse = empty | (gaps > allowed * len(values) + 1e-9)
    rule = words.too_sparse(allowed)
    _require_proteins(
        int((~sparse).sum()),
        f"Of {len(proteins):,} proteins, {sparse.sum():,} are too sparse: {rule}. Allow more "
        "missing values, or use a table with fewer gaps.",
    )
    left_out = list(proteins[sparse & ~empty]), list(proteins[empty])
    decisions.append(words.sparse(*left_out, len(proteins), allowed))
    decisions += split_antibody_warning(values, proteins, np.flatnonzero(sparse & ~empty))
    return np.flatnonzero(~sparse)


def _digests(values: np.ndarray) -> list[bytes]:
    """Return a fingerprint of each column, which is the same for columns of equal values."""
    rows = np.where(np.isnan(values), np.inf, values + 0.0).T.copy()  # -0 equals 0
    return [hashlib.sha256(row).digest() for row in rows]


def _usable_proteins(
    values: np.ndarray, proteins: pd.Index, decisions: list[Decision]
) -> tuple[np.ndarray, np.ndarray]:
    """Return the columns that are neither constant nor copies, and the variances of all."""
    # Of the measured values, so that the filler does not decide which proteins are kept.
    blocks = np.array_split(values, 1 + values.shape[1] // _BLOCK, axis=1)
    variances = np.concatenate([np.nanvar(block, axis=0) for block in blocks])
    largest = np.maximum(np.nanmax(values, axis=0), -np.nanmin(values, axis=0))
    flat = np.sqrt(variances) <= 1e-12 * largest
    kept, constant, copies = [], list(proteins[flat]), []
    digests = [digest for block in blocks for digest in _digests(block)]
    seen: set[bytes] = set()
    for j in np.flatnonzero(~flat).tolist():
        if digests[j] in seen:
            copies.append(proteins[j])
        else:
            seen.add(digests[j])
            kept.append(j)
    _require_proteins(len(kept), "The others are constant, or copies of another protein.")
    decisions += words.unusable(constant, copies)
    return np.array(kept), variances


def _most_variable(
    columns: np.ndarray, variances: np.ndarray, most: int, decisions: list[Decision]
) -> np.ndarray:
    if len(columns) <= most:
        decisions.append(words.kept_all(len(columns)))
        return columns
    ranked = variances[columns]
    scaled = bool(np.ptp(ranked) < 0.01 * ranked.max())
    decisions.append(words.most_variable(most, len(columns), scaled))
    return np.sort(columns[np.argsort(-ranked, kind="stable")[:most]])
