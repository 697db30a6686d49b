"""Choose the rows of a long table to keep: no controls, decoys, failures or bridging repeats."""

from itertools import compress

import numpy as np

from bngc_dash.reading.declarations import Report
from bngc_dash.reading.tables import flags
from bngc_dash.reading.tables.table import Table
from bngc_dash.support.wording import count, listing, quote


def wanted_rows(table: Table, report: Report, sample: int, protein: int) -> np.ndarray:
    """Return which rows to keep, and record why the others go.

    `sample` and `protein` are the columns that name them.
    """
    record = table.record
    (i, samples), (j, proteins) = table.coded(sample), table.coded(protein)
    marked = flags.marked_rows(table, report.marks)
    doubtful, rules = flags.doubtful_rows(table, report.q_values)
    failed_sample, failed_assay = map(table.fitting, (report.failed_samples, report.failed_assays))
    controls = table.fitting(report.control_samples)
    for codes, kinds in map(table.coded, table.find(["sample type"])):
        controls |= flags.control_samples([("sample type", kinds)], len(kinds))[codes]

    # Peptides that belong to no protein share a blank name, and have no one value.
    by_name = flags.flagged(proteins) | [not name for name in proteins]
    reasons = {
        "marked as decoy or contaminant, or unnamed": by_name | _in_every_row(marked, j),
        flags.CONTROLS: _in_every_row(table.fitting(report.control_assays), j),
        rules: _in_every_row(doubtful, j),
        flags.FAILED: _in_every_row(failed_assay, j),
    }
    kept = record.remove(proteins, reasons, "protein")[j]
    reasons = {
        flags.CONTROLS: _in_every_row(controls, i),
        flags.FAILED: _in_every_row(failed_sample | ~kept, i) & kept.any(),
    }
    kept &= record.remove(samples, reasons, "sample")[i]

    # The rest are single rows, such as one run's identification or a reference channel.
    spared = np.isin(proteins, list(record.put_in))[j] | np.isin(samples, list(record.put_in))[i]
    liable = kept & ~spared
    reasons = {
        rules: liable & doubtful,
        "of decoys or controls": liable & (marked | controls),
        flags.FAILED: liable & (failed_sample | failed_assay),
    }
    kept &= record.remove([""] * len(kept), reasons)
    warned = np.bincount(i, kept & table.fitting(report.warned_samples)) > 0
    flags.warn_of_samples(list(compress(samples, warned)), record)
    return kept & ~_bridging_repeats(table, report, sample, protein, kept)


def _in_every_row(unwanted: np.ndarray, codes: np.ndarray) -> np.ndarray:
    """Return for each sample or protein whether all of its rows are unwanted."""
    return np.bincount(codes, ~unwanted) == 0


def _bridging_repeats(
    table: Table, report: Report, sample: int, protein: int, kept: np.ndarray
) -> np.ndarray:
    """Find the rows of samples that were run again in another project, to align the projects.

    The reference project's measurement stays. Projects that share most names are not bridged.
    """
    repeats = np.zeros(len(kept), dtype=bool)
    if not report.project or not (found := table.places(report.project)):
        return repeats
    (i, samples), (project, projects) = table.coded(sample), table.coded(found[0])
    pairs = np.unique((i * len(projects) + project)[kept])
    bridges = np.bincount(pairs // len(projects), minlength=len(samples)) > 1
    adjustments = table.places(report.adjustment)
    if not bridges.any() or (bridges.mean() > 0.5 and not adjustments):
        return repeats
    # The reference project is the one whose values were not adjusted.
    shifts = np.nan_to_num(table.grid.numbers[table.rows][:, adjustments]).any(axis=1)
    place = np.argsort(np.argsort(np.bincount(project, shifts) > 0, kind="stable"))[project]
    rows = np.flatnonzero(kept & bridges[i])
    j, proteins = table.coded(protein)
    cells = np.unique(i[rows] * len(proteins) + j[rows], return_inverse=True)[1]
    first = np.full(len(rows), len(projects))
    np.minimum.at(first, cells, place[rows])
    repeats[rows] = place[rows] > first[cells]
    if repeats.any():
        names = [samples[k] for k in np.unique(i[repeats])]
        reference = quote(projects[project[rows[place[rows].argmin()]]])
        text = (
            f"Took {count(len(names), 'sample')} measured in several projects for bridging "
            f"samples, and kept the measurement in {reference}: {listing(names, 3)}. If they are "
            "different samples, give them different names."
        )
        method = f"Bridging samples ({len(names):,}) were counted once, in the reference project."
        table.record.note("samples", text, warning=not adjustments, method=method)
    return repeats
