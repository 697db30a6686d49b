"""Choose the rows of a long table to keep: no controls, decoys, failures or bridging repeats."""

from itertools import compress

import numpy as np

from bngc_dash.reading import words
from bngc_dash.reading.declarations import LongFormat
from bngc_dash.reading.tables import flags
from bngc_dash.reading.tables.table import Table


def wanted_rows(table: Table, report: LongFormat, sample: int, protein: int) -> np.ndarray:
    """Return which rows to keep, and record why the others go.

    `sample` and `protein` are the columns that name them.
    """
    record = table.record
    sample_of, samples = table.factorized(sample)  # the first has an entry for each row
    protein_of, proteins = table.factorized(protein)
    marked = flags.marked_rows(table, report.marks)
    doubtful, q_value_reason = flags.doubtful_rows(table, report.q_values)
    failed_sample, failed_assay = map(
        table.rows_matching, (report.failed_samples, report.failed_assays)
    )
    # The type that the maker's software gave a sample outranks a name that reads as a control's.
    typed_as_sample = table.rows_matching({"sample type": "sample"})
    controls = table.rows_matching(report.control_samples) & ~typed_as_sample
    for codes, kinds in map(table.factorized, table.find(["sample type"])):
        controls |= flags.control_samples([("sample type", kinds)], len(kinds))[codes]

    # Peptides that belong to no protein share a blank name, and have no one value.
    by_name = flags.flagged(proteins) | [not name for name in proteins]
    reasons = {
        "marked as decoy or contaminant, or unnamed": by_name | _in_every_row(marked, protein_of),
        flags.CONTROLS: _in_every_row(table.rows_matching(report.control_assays), protein_of),
        q_value_reason: _in_every_row(doubtful, protein_of),
        flags.FAILED: _in_every_row(failed_assay, protein_of),
    }
    kept = record.remove(proteins, reasons, "protein")[protein_of]
    reasons = {
        flags.CONTROLS: _in_every_row(controls, sample_of),
        flags.FAILED: _in_every_row(failed_sample | ~kept, sample_of) & kept.any(),
    }
    kept &= record.remove(samples, reasons, "sample")[sample_of]

    # The rest are single rows, such as one run's identification or a reference channel.
    spared = (
        np.isin(proteins, list(record.put_in))[protein_of]
        | np.isin(samples, list(record.put_in))[sample_of]
    )
    removable = kept & ~spared
    reasons = {
        q_value_reason: removable & doubtful,
        "of decoys or controls": removable & (marked | controls),
        flags.FAILED: removable & (failed_sample | failed_assay),
    }
    kept &= record.remove([""] * len(kept), reasons)
    warned = np.bincount(sample_of, kept & table.rows_matching(report.warned_samples)) > 0
    flags.warn_of_samples(list(compress(samples, warned)), record)
    return kept & ~_bridging_repeats(table, report, sample, protein, kept)


def _in_every_row(unwanted: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """Return for each sample or protein whether all of its rows are unwanted."""
    return np.bincount(codes, ~unwanted) == 0


def _bridging_repeats(
    table: Table, report: LongFormat, sample: int, protein: int, kept: np.ndarray
) -> np.ndarray:
    """Find the rows of samples that were run again in another project, to align the projects.

    The reference project's measurement stays. Projects that share most names are not bridged.
    """
    repeats = np.zeros(len(kept), dtype=bool)
    if not report.project or not (found := table.columns_titled(report.project)):
        return repeats
    (sample_of, samples), (project, projects) = table.factorized(sample), table.factorized(found[0])
    pairs = np.unique((sample_of * len(projects) + project)[kept])
    bridges = np.bincount(pairs // len(projects), minlength=len(samples)) > 1
    adjustments = table.columns_titled(report.adjustment)
    if not bridges.any() or (bridges.mean() > 0.5 and not adjustments):
        return repeats
    # The reference project is the one whose values were not adjusted.
    shifts = np.nan_to_num(table.grid.numbers[table.rows][:, adjustments]).any(axis=1)
    is_adjusted = np.bincount(project, shifts) > 0
    rank = np.argsort(np.argsort(is_adjusted, kind="stable"))[project]  # of each row's project
    rows = np.flatnonzero(kept & bridges[sample_of])
    protein_of, proteins = table.factorized(protein)
    cells = np.unique(sample_of[rows] * len(proteins) + protein_of[rows], return_inverse=True)[1]
    first = np.full(len(rows), len(projects))
    np.minimum.at(first, cells, rank[rows])
    repeats[rows] = rank[rows] > first[cells]
    if repeats.any():
        names = [samples[k] for k in np.unique(sample_of[repeats])]
        reference = projects[project[rows[rank[rows].argmin()]]]
        table.record.note(words.bridging(names, reference, is_guess=not adjustments))
    return repeats
