"""Recognise tables of peptides, whose rows would cluster by the protein that they come from."""

import re
from collections.abc import Sequence

import numpy as np

from bngc_dash.reading.tables.table import Table
from bngc_dash.support.errors import InputError
from bngc_dash.support.sequences import thinned

_ANY_FILE = "proteinGroups.txt, report.pg_matrix.tsv, combined_protein.tsv or the like"
_PEPTIDE_ONLY_HEADING = re.compile(
    r"(?:eg |pep )?(?:precursor id|(?:modified|stripped|annotated|base|peptide) sequence)"
    r"|missed cleavages|.*\b(?:eg|fg|pep) (?:total |ms[12] ?)?quantity.*"
)
_MAYBE_PEPTIDE_HEADING = re.compile(r".*\b(?:peptides?|sequence|precursor|ion|psm)\b.*")
# As in "Best peptide", which a table of proteins may have.
_ONE_OF_MANY = re.compile(r"\b(?:best|top|window|unique|shared)\b")
_SITE_HEADING = re.compile(r"(?:ptm |phospho ?)?sites?(?: .+)?|residue|.*locali[sz]ation prob.*")
_SITE = re.compile(r".+[-_ ]p?[STYKCNRM]\d{1,4}[a-z]?")
# Modifications, flanking residues and charge, as in K.PEPT[+80]IDE.R or _PEPTIDE_.2
_DECORATION = re.compile(r"\[[^\[\]]*\]|\([^()]*\)|^[A-Z-]\.|\.[A-Z-]$|[_./+]\d$|\d$|[_.]|^n")
_PROTEIN_PREFIX = re.compile(r"^[A-Za-z\d-]+_(?=[A-Z]{7})")  # as in P04637_TYQGSYGFR
_PEPTIDE = re.compile(r"[ACDEFGHIKLMNPQRSTVWY]{6,60}", re.I)


def refusal(program: str = "", protein_file: str = "") -> InputError:
    """Make the error for a table of peptides, which names the table of proteins to use."""
    return InputError(
        f"This {program + ' ' if program else ''}table lists peptides, not proteins. Use the "
        f"protein table from the same search: {protein_file or _ANY_FILE}."
    )


def has_peptide_heading(headings: Sequence[str]) -> bool:
    """Return whether any heading is one that only a table of peptides has."""
    return any(map(_PEPTIDE_ONLY_HEADING.fullmatch, headings))


def lists_peptides(table: Table, program_recognised: bool = False) -> bool:
    """Return whether each row is a peptide. Modified sites are not, though they name one."""
    grid, headings, rows = table.grid, table.headings, table.rows
    texts = np.flatnonzero(grid.is_text[rows[:200]].mean(axis=0) > 0.5)[:60]
    if not len(texts) or any(map(_SITE_HEADING.fullmatch, headings)):
        return False
    rows = thinned(rows, 2000)
    cells = dict(zip(texts.tolist(), grid.columns(texts, rows[:60]), strict=True))
    if any(_most(_SITE, column) for column in cells.values()):
        return False
    if program_recognised and has_peptide_heading(headings):
        return True
    for j, column in cells.items():
        heading = headings[j]
        titled = _MAYBE_PEPTIDE_HEADING.fullmatch(heading) and not _ONE_OF_MANY.search(heading)
        if (titled or j == texts[0]) and _are_peptides(column, bool(titled)):
            # A targeted assay may measure each protein by one peptide.
            protein_columns = [k for k in cells if re.search("protein|gene|accession", headings[k])]
            has_charges = {"charge", "precursor charge"} & set(headings)
            if program_recognised or not protein_columns or has_charges:
                return True
            return len(set(grid.column(protein_columns[0], rows))) < 0.9 * len(rows)
    return False


def _are_peptides(cells: list[str], titled: bool) -> bool:
    bare = [_DECORATION.sub("", _PROTEIN_PREFIX.sub("", cell[:200])) for cell in cells]
    tryptic = sum(cell.endswith(("K", "R")) for cell in bare) > len(bare) / 2
    return _most(_PEPTIDE, bare) and (titled or tryptic)


def _most(pattern: re.Pattern[str], cells: list[str]) -> bool:
    return sum(bool(pattern.fullmatch(cell)) for cell in cells) > 0.7 * len(cells)
