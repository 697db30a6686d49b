"""Find which proteins of several data sets are the same: by name, and failing that by gene."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from bngc_dash.preparing.dataset import Dataset
from bngc_dash.reference.names import antibody_key, genes_of, is_antibody_panel, site_of
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import number_repeats

ABSENT = -1
FEWEST_SHARED = 10
# An antibody against such a form does not measure its gene's protein.
_MODIFIED = re.compile("cleaved|acetyl|methyl", re.IGNORECASE)


class _Protein(NamedTuple):
    name: str  # the key that all its spellings share
    genes: tuple[str, ...]
    gene_key: tuple[str, str] | None  # its first gene, and its phosphosites


def distinct_names(datasets: Iterable[Dataset]) -> list[str]:
    return number_repeats([dataset.name for dataset in datasets])


def align(datasets: Sequence[Dataset]) -> np.ndarray:
    """Return a table of sets × all their proteins, holding each one's index or ABSENT.

    No protein is used twice, and the order of the sets changes only that of the rows.
    """
    # Two antibodies against one gene are two measurements, so panels are matched by name alone.
    by_gene = not all(is_antibody_panel(dataset.proteins) for dataset in datasets)
    known: list[_Protein] = []
    named: dict[str, int] = {}
    of_gene: dict[tuple[str, str] | None, int] = {}
    indices_of_set: dict[int, dict[int, int]] = {}
    for j in sorted(range(len(datasets)), key=lambda j: datasets[j].proteins):
        proteins, index_at = _describe(datasets[j], by_gene), {}
        unmatched = []
        for index, protein in enumerate(proteins):
            column = named.get(protein.name)
            if column is None or column in index_at or _differ(protein, known[column]):
                unmatched.append(index)
            else:
                index_at[column] = index
        # Of a gene's isoforms, the one with the plainest name stands for it.
        for index in sorted(unmatched, key=lambda i: (len(proteins[i].name), proteins[i].name)):
            protein = proteins[index]
            column = of_gene.get(protein.gene_key) if protein.gene_key else None
            if column is None or column in index_at:
                column = len(known)
                known.append(protein)
            index_at[column] = index
        for column, index in sorted(index_at.items()):
            named.setdefault(proteins[index].name, column)
            of_gene.setdefault(proteins[index].gene_key, column)
        indices_of_set[j] = index_at

    table = np.full((len(datasets), len(known)), ABSENT)
    for j, index_at in indices_of_set.items():
        table[j, list(index_at)] = list(index_at.values())
    return table[:, sorted(range(len(known)), key=lambda column: known[column].name)]


def in_all(table: np.ndarray) -> np.ndarray:
    """Return the columns of the proteins that every one of these sets has."""
    return table[:, (table != ABSENT).all(axis=0)]


def shared_proteins(datasets: Sequence[Dataset], purpose: str) -> np.ndarray:
    """Return where each set has each protein that all have, or refuse too few, with the cause."""
    table = align(datasets)
    shared = in_all(table)
    if shared.shape[1] < FEWEST_SHARED:
        raise InputError(_too_few(datasets, table != ABSENT, purpose))
    return shared


def is_valid_pairing(shared: np.ndarray, datasets: Sequence[Dataset]) -> bool:
    """Say whether a table of shared proteins, read from a file, can be that of these sets."""
    if shared.ndim != 2 or len(shared) != len(datasets) or shared.dtype.kind != "i":
        return False
    sizes = np.array([[len(dataset.proteins)] for dataset in datasets])
    return bool(((shared >= 0) & (shared < sizes)).all())


def _too_few(datasets: Sequence[Dataset], measured: np.ndarray, purpose: str) -> str:
    names, sets = distinct_names(datasets), measured.sum(axis=0)
    shared = int((sets == len(names)).sum())
    problem = f"share {shared} proteins, and {purpose} needs {FEWEST_SHARED} or more."
    advice = "Check that the sets name their proteins alike and are read the right way round."
    if len(names) == 2:
        one, other = (", ".join(dataset.proteins[:3]) for dataset in datasets)
        return f"“{names[0]}” ({one}…) and “{names[1]}” ({other}…) {problem} {advice}"
    shared_without = (sets - measured == len(names) - 1).sum(axis=1)
    overlaps = measured @ (sets - 1)
    cause = max(range(len(names)), key=lambda j: (shared_without[j], -overlaps[j]))
    return (
        f"The sets {problem} “{names[cause]}” fits least: without it they share "
        f"{shared_without[cause]}. Leave it out. {advice}"
    )


def _describe(dataset: Dataset, by_gene: bool) -> list[_Protein]:
    """List each protein's name and genes, by which it is matched. Approved symbols come first."""
    found, mapped = [], dataset.identities
    symbols = mapped.table.symbols
    for name, rows, own in zip(dataset.proteins, mapped.rows, mapped.genes, strict=True):
        written = dataset.genes.get(name) or own or genes_of(name)
        approved = [symbols[row] for row in rows]
        genes = tuple(gene.upper() for gene in (*approved, *written)) if by_gene else ()
        is_whole_protein = genes and not _MODIFIED.search(name)
        gene_key = (genes[0], site_of(name)) if is_whole_protein else None
        found.append(_Protein(antibody_key(name), genes, gene_key))
    return found


def _differ(one: _Protein, other: _Protein) -> bool:
    """Say whether two proteins of one name are different.

    Two files may both number their rows, and an antibody may bear another gene's symbol.
    """
    return bool(one.genes and other.genes) and set(one.genes).isdisjoint(other.genes)
