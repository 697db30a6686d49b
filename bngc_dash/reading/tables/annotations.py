"""Find the rows and columns of numbers that only describe, such as Age or Peptides."""

import string
from collections import Counter
from collections.abc import Callable, Sequence
from itertools import takewhile

import numpy as np

from bngc_dash.reading import vocabulary
from bngc_dash.reading.tables.flags import is_summary
from bngc_dash.reference.genes import gene_table

EDGE = 40  # annotations sit at the start or the end of a table


def numeric_annotations(
    names: Sequence[str],
    line: Callable[[int], np.ndarray],
    among_proteins: bool,
    enclosed: np.ndarray | None = None,
    guess: bool = True,
    headed_genes: bool = False,
) -> tuple[np.ndarray, list[str]]:
    """Return which rows or columns of numbers are annotations, and the names of the guesses.

    `line` gives the values under each name. `enclosed` marks those that stand among columns of
    descriptions, and `headed_genes` says that the names' own heading calls them genes.
    """
    aside = np.array(vocabulary.annotation_mask(names, among_proteins), dtype=bool)
    others = np.flatnonzero(~aside)
    usual = [line(k) for k in others[len(others) // 4 :: 1 + len(others) // 40]]
    fractional = [not is_whole(values) for values in usual if np.isfinite(values).any()]
    in_fractions = bool(fractional) and np.mean(fractional) >= 0.75
    named = aside.tolist()
    for k in np.flatnonzero(aside).tolist() if among_proteins else ():
        # Among counts, only its capitals tell the gene REP from a replicate's number.
        if vocabulary.may_be_gene(names, k, named):
            aside[k] = _is_code(line(k)) and (in_fractions or not names[k].isupper())
        elif _is_named_as_gene(names[k], names, headed_genes):
            aside[k] = _is_code(line(k)) or not _lies_among(line(k), usual)

    def is_odd(k: int) -> bool:
        within = enclosed is not None and enclosed[k]
        return bool(within or (in_fractions and _is_code(line(k))))

    guessed = _odd_at_the_edges(names, others, is_odd, among_proteins) if guess else []
    aside[guessed] = True
    return aside, [names[k] for k in guessed]


def _is_named_as_gene(name: str, names: Sequence[str], headed_genes: bool) -> bool:
    """Return whether a name that reads as a heading may be a gene's, as PC4 is without PC1."""
    if not name.isalnum() or is_summary(name):
        return False
    in_a_series = name[-1].isdigit() and f"{name.rstrip(string.digits)}1" in names
    return headed_genes or (name.isupper() and not in_a_series and bool(gene_table().bearers(name)))


def _odd_at_the_edges(
    names: Sequence[str], lines: np.ndarray, is_odd: Callable[[int], bool], among_proteins: bool
) -> list[int]:
    """Return the run of lines at either end whose names and values are both unlike the rest."""
    stems = Counter(map(vocabulary.stem, names))
    fits_in = vocabulary.is_protein_name if among_proteins else vocabulary.is_sample_name

    def stands_out(k: int) -> bool:
        name = names[k]
        return bool(name) and not fits_in(name) and stems[vocabulary.stem(name)] <= 2 and is_odd(k)

    edges = lines[:EDGE].tolist(), lines[::-1][:EDGE].tolist()
    return list(dict.fromkeys(k for edge in edges for k in takewhile(stands_out, edge)))


def is_whole(values: np.ndarray) -> bool:
    """Return whether all the finite values are whole numbers."""
    return not (values[np.isfinite(values)] % 1).any()


def _lies_among(values: np.ndarray, others: list[np.ndarray]) -> bool:
    """Return whether these values have a level and a spread that other lines have too."""
    own, *known = (line[np.isfinite(line)] for line in (values, *others))
    known = [line for line in known if len(line)]
    if not len(own) or not known:
        return False
    within = min(map(np.min, known)) <= np.median(own) <= max(map(np.max, known))
    return bool(within and own.std() <= 2 * max(map(np.std, known)))


def _is_code(values: np.ndarray) -> bool:
    """Return whether values are whole, vary, and are small or in order, unlike intensities."""
    known = values[np.isfinite(values)]
    if len(known) < max(6, len(values) / 2) or not is_whole(known) or known.min() == known.max():
        return False
    return bool(np.abs(known).max() < 10_000 or (known[1:] >= known[:-1]).all())
