"""Resolve names that come more than once: copies, distinct proteins or a second table."""

from collections import Counter, defaultdict
from collections.abc import Sequence

import numpy as np

from bngc_dash.reading.labels import split_genes
from bngc_dash.reading.model import RAW_ABOVE, RawMatrix
from bngc_dash.reading.record import Record
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import count, listing, number_repeats, quote


def resolve_repeats(draft: RawMatrix, record: Record) -> None:
    """Leave each protein and each sample with a name of its own."""
    _tell_proteins_apart(draft, record)
    _check_second_table(draft.proteins, draft.values.T, "protein", record)
    _check_second_table(draft.samples, draft.values, "sample", record)
    _merge_repeated_proteins(draft, record)
    _resolve_repeated_samples(draft, record)


def _tell_proteins_apart(draft: RawMatrix, record: Record) -> None:
    """Rename the rows that share a name but differ in an accession, site or assay."""
    genes = draft.genes or [""] * len(draft.proteins)
    # Row numbers differ whatever the rows hold.
    details = [cells for _, cells in draft.details if not _counts_up(cells)]
    apart = []
    for name, group in _positions(draft.proteins).items():
        if len(group) == 1 or _all_equal(draft.values[:, group]):
            continue
        options = [[cells[j] for j in group] for cells in details]
        marks = max(options, key=lambda cells: len(set(cells)), default=[])
        if len(set(marks)) > 1:
            apart.append(name)
            numbers = {mark: str(k + 1) for k, mark in enumerate(dict.fromkeys(marks))}
            short = max(map(len, marks)) <= 20 and all(marks)
            for j, mark in zip(group, marks, strict=True):
                draft.proteins[j] = f"{name} ({mark if short else numbers[mark]})"
                genes[j] = genes[j] or ("" if " " in name else name)
    if apart:
        draft.genes = genes
        text = f"Kept apart the different groups or assays that share a name: {listing(apart)}."
        record.note("names", text)


def _counts_up(cells: list[str]) -> bool:
    return cells[:5] in (list("01234"), list("12345"))


def _all_equal(block: np.ndarray) -> bool:
    return all(np.array_equal(block[:, 0], other, equal_nan=True) for other in block.T[1:])


def _positions(names: Sequence[str]) -> dict[str, list[int]]:
    positions = defaultdict(list)
    for k, name in enumerate(names):
        positions[name].append(k)
    return positions


def _check_second_table(names: list[str], values: np.ndarray, noun: str, record: Record) -> None:
    """Refuse or warn if names come round again as a second table, such as of logs."""
    positions = _positions(names)
    pairs = [(group[0], group[-1]) for group in positions.values() if len(group) > 1]
    if len(pairs) < 4:
        return
    first, second = np.array(pairs).T
    most, in_blocks = len(pairs) >= len(positions) / 2, first.max() < second.min()
    if not (most or in_blocks) or np.array_equal(values[first], values[second], equal_nan=True):
        return
    cause = f"{count(len(pairs), f'{noun} name')} come again, from {quote(names[second.min()])} on,"
    advice = "Put each table on its own sheet or in its own file."
    if _differ_in_scale(values[first], values[second]):
        raise InputError(
            f"There seem to be two tables on one sheet: {cause} and one copy looks raw and the "
            f"other logged. {advice}"
        )
    if most and in_blocks:
        text = f"There may be two tables on one sheet: {cause} with other values. {advice}"
        if noun == "protein":  # these would be averaged, whereas samples are all kept
            raise InputError(f"{text} If they are replicates, average them first.")
        text += " If they are different samples or replicates, nothing needs doing."
        record.note("samples", text, warning=True)


def _merge_repeated_proteins(draft: RawMatrix, record: Record) -> None:
    positions = _positions(draft.proteins)
    copies, averaged = [], []
    for name, group in positions.items():
        if len(group) == 1:
            continue
        block = draft.values[:, group]
        if draft.genes:  # one antibody may be listed once for each of its genes
            cells = (draft.genes[j] for j in group)
            draft.genes[group[0]] = ";".join(g for c in cells for g in split_genes(c))
        if _all_equal(block):
            copies.append(name)
        else:
            averaged.append(name)
            measured = (~np.isnan(block)).sum(axis=1)
            with np.errstate(invalid="ignore", over="ignore"):
                mean = np.nansum(block / measured[:, None], axis=1)
            draft.values[:, group[0]] = np.where(measured > 0, mean, np.nan)
    if copies:
        text = f"Kept one copy of {count(len(copies), 'protein')} repeated with the same values: "
        method = f"Exact repeats of {count(len(copies), 'protein')} were dropped."
        record.note("names", f"{text}{listing(copies)}.", method=method)
    if averaged:
        text = (
            f"Averaged the repeats of {count(len(averaged), 'protein name')} with different "
            f"values: {listing(averaged)}. Give them different names to keep them apart."
        )
        method = f"Proteins that shared a name were averaged ({count(len(averaged), 'name')})."
        record.note("names", text, warning=True, method=method)
    if copies or averaged:
        draft.keep_proteins([group[0] for group in positions.values()])


def _resolve_repeated_samples(draft: RawMatrix, record: Record) -> None:
    """Drop exact copies of samples and number the rest, as "control" may name many."""
    if len(set(draft.samples)) == len(draft.samples):
        return
    first: dict[tuple[str, int], int] = {}
    for i, name in enumerate(draft.samples):
        first.setdefault((name, hash(draft.values[i].tobytes())), i)
    kept = list(first.values())
    if copies := [draft.samples[i] for i in sorted(set(range(len(draft.samples))) - set(kept))]:
        text = f"Kept one copy of samples repeated with the same values: {listing(copies)}."
        method = f"Exact repeats of samples were dropped ({len(copies):,})."
        record.note("samples", text, method=method)
        draft.keep_samples(kept)
    if repeated := [name for name, times in Counter(draft.samples).items() if times > 1]:
        text = (
            f"Samples with the same name but different values were all kept, and numbered: "
            f"{listing(repeated)}."
        )
        record.note("samples", text, warning=True)
        draft.samples = number_repeats(draft.samples)


def _differ_in_scale(first: np.ndarray, second: np.ndarray) -> bool:
    """Return whether one block of values looks raw and the other logged."""
    sizes = [np.abs(block[np.isfinite(block) & (block != 0)]) for block in (first, second)]
    if not all(map(len, sizes)):
        return False
    low, high = sorted(float(np.median(size)) for size in sizes)
    return low < RAW_ABOVE < high and high > 10 * low
