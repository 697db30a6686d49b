"""Resolve names that come more than once: copies, distinct proteins or a second table."""

from collections import Counter

import numpy as np

from bngc_dash.reading import words
from bngc_dash.reading.labels import split_genes
from bngc_dash.reading.model import RAW_ABOVE, RawMatrix
from bngc_dash.reading.record import Record
from bngc_dash.support.errors import InputError
from bngc_dash.support.sequences import positions_of
from bngc_dash.support.wording import Decision, number_repeats


def resolve_repeats(raw: RawMatrix, record: Record) -> None:
    """Leave each protein and each sample with a name of its own."""
    _tell_proteins_apart(raw, record)
    _check_second_table(raw.proteins, raw.values.T, "protein", record)
    _check_second_table(raw.samples, raw.values, "sample", record)
    _merge_repeated_proteins(raw, record)
    _resolve_repeated_samples(raw, record)


def _tell_proteins_apart(raw: RawMatrix, record: Record) -> None:
    """Rename the rows that share a name but differ in an accession, site or assay."""
    genes = raw.genes or [""] * len(raw.proteins)
    # Row numbers differ whatever the rows hold.
    details = [cells for _, cells in raw.details if not _counts_up(cells)]
    apart = []
    for name, group in positions_of(raw.proteins).items():
        if len(group) == 1 or _all_equal(raw.values[:, group]):
            continue
        options = [[cells[j] for j in group] for cells in details]
        marks = max(options, key=lambda cells: len(set(cells)), default=[])
        if len(set(marks)) > 1:
            apart.append(name)
            numbers = {mark: str(k + 1) for k, mark in enumerate(dict.fromkeys(marks))}
            short = max(map(len, marks)) <= 20 and all(marks)
            for j, mark in zip(group, marks, strict=True):
                raw.proteins[j] = f"{name} ({mark if short else numbers[mark]})"
                genes[j] = genes[j] or ("" if " " in name else name)
    if apart:
        raw.genes = genes
        record.note(words.kept_apart(apart))


def _counts_up(cells: list[str]) -> bool:
    return cells[:5] in (list("01234"), list("12345"))


def _all_equal(block: np.ndarray) -> bool:
    return all(np.array_equal(block[:, 0], other, equal_nan=True) for other in block.T[1:])


def _check_second_table(names: list[str], values: np.ndarray, noun: str, record: Record) -> None:
    """Refuse or warn if names come round again as a second table, such as of logs."""
    positions = positions_of(names)
    pairs = [(group[0], group[-1]) for group in positions.values() if len(group) > 1]
    if len(pairs) < 4:
        return
    first, second = np.array(pairs).T
    most, in_blocks = len(pairs) >= len(positions) / 2, first.max() < second.min()
    if not (most or in_blocks) or np.array_equal(values[first], values[second], equal_nan=True):
        return
    differ_in_scale = _differ_in_scale(values[first], values[second])
    if differ_in_scale or (most and in_blocks):
        text = words.two_tables(len(pairs), noun, names[second.min()], differ_in_scale)
        if differ_in_scale or noun == "protein":  # proteins would be averaged, but samples are kept
            raise InputError(text)
        record.note(Decision("samples", text, warning=True))


def _merge_repeated_proteins(raw: RawMatrix, record: Record) -> None:
    positions = positions_of(raw.proteins)
    copies, averaged = [], []
    for name, group in positions.items():
        if len(group) == 1:
            continue
        block = raw.values[:, group]
        if raw.genes:  # one antibody may be listed once for each of its genes
            cells = (raw.genes[j] for j in group)
            raw.genes[group[0]] = ";".join(g for c in cells for g in split_genes(c))
        if _all_equal(block):
            copies.append(name)
        else:
            averaged.append(name)
            measured = (~np.isnan(block)).sum(axis=1)
            with np.errstate(invalid="ignore", over="ignore"):
                mean = np.nansum(block / measured[:, None], axis=1)
            raw.values[:, group[0]] = np.where(measured > 0, mean, np.nan)
    if copies:
        record.note(words.protein_copies(copies))
    if averaged:
        record.note(words.proteins_averaged(averaged))
    if copies or averaged:
        raw.keep_proteins([group[0] for group in positions.values()])


def _resolve_repeated_samples(raw: RawMatrix, record: Record) -> None:
    """Drop exact copies of samples and number the rest, as "control" may name many."""
    if len(set(raw.samples)) == len(raw.samples):
        return
    first: dict[tuple[str, int], int] = {}
    for i, name in enumerate(raw.samples):
        first.setdefault((name, hash(raw.values[i].tobytes())), i)
    kept = list(first.values())
    if copies := [raw.samples[i] for i in sorted(set(range(len(raw.samples))) - set(kept))]:
        record.note(words.sample_copies(copies))
        raw.keep_samples(kept)
    if repeated := [name for name, times in Counter(raw.samples).items() if times > 1]:
        record.note(words.samples_numbered(repeated))
        raw.samples = number_repeats(raw.samples)


def _differ_in_scale(first: np.ndarray, second: np.ndarray) -> bool:
    """Return whether one block of values looks raw and the other logged."""
    sizes = [np.abs(block[np.isfinite(block) & (block != 0)]) for block in (first, second)]
    if not all(map(len, sizes)):
        return False
    low, high = sorted(float(np.median(size)) for size in sizes)
    return low < RAW_ABOVE < high and high > 10 * low
