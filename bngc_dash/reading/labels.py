"""Choose what to call the samples and proteins."""

import re
import sys
from collections import Counter
from collections.abc import Sequence

from bngc_dash.containers.cells import is_missing, parse
from bngc_dash.reading import vocabulary
from bngc_dash.reading.model import Facts
from bngc_dash.reference.accessions import ACCESSION, ENSEMBL, GENE_TAG
from bngc_dash.reference.gene_dates import undo_date
from bngc_dash.reference.names import site_of
from bngc_dash.support.sequences import thinned

# The names, each one's gene cell, and which column the names came from.
Choice = tuple[list[str] | None, list[str] | None, int | None]

EXTENSIONS = re.compile(
    r"(?:\.(?:raw|d|mzml|mzxml|mgf|wiff2?|scan|dia|htrms|gz|zip|txt|csv))+$", re.IGNORECASE
)
_ORGANISM = re.compile(r"(?:\w+ )?(?:organisms?|species)(?: names?)?")
_LATIN = re.compile(r"^([A-Z][a-z]+ [a-z]+)")
_ORGANISM_TAG = re.compile(r"\bOS=([A-Z][a-z]+ [a-z]+)(?=.* [A-Z]{2}=)")  # not if it is cut short
_ENTRY_NAMES = re.compile(r"(?:\w+ )?(?:entry|protein) ?names?")
_ORGANISM_CODE = re.compile(r"^[A-Z\d]{1,10}_([A-Z]{3}[A-Z\d]{0,2}|9[A-Z]{4})(?:;|$)")
_DATABASE = re.compile(r"^>?(?:(?:sp|tr)\||(?i:uniprot(?:kb)?|swiss-prot):)")
_OF_OTHERS = re.compile(r"indistinguishable|interact|partner|bait|subset|other", re.IGNORECASE)
_PRIMARY = re.compile(r"primary:([^,|;]+)[^|;]*")  # MetaMorpheus lists synonyms after it
_DESCRIPTION = re.compile(
    r"(?:\w+ )?(?:(?:protein )?descriptions?|(?:protein|target) full name"
    r"|protein names?|fasta headers?)"
)


def protein_names(columns: Facts) -> Choice:
    """Choose the column that names the proteins: that of antibodies, or the most distinct.

    Return the names, their genes and the column's place.
    """
    if not columns:
        return None, None, None

    def merit(k: int) -> tuple[bool, bool, bool, int, int]:
        title, cells = columns[k]
        heading = vocabulary.heading(title)
        distinct = len(set(cells) - {""})
        prose = "description" in heading or sum(" " in cell for cell in cells) > len(cells) / 2
        usable = distinct >= len(cells) / 2 and _is_text(cells)
        antibodies = bool(vocabulary.ANTIBODY_HEADING.search(heading))
        return usable, antibodies, not prose, distinct if usable else 0, -k

    best = max(range(len(columns)), key=merit)
    names = columns[best][1]
    tagged = any("GN=" in name for name in names[:50])
    genes = gene_cells([column for k, column in enumerate(columns) if k != best or tagged])
    if genes and sum(map(vocabulary.is_accession, names)) > len(names) / 2:
        names = readable_names(names, genes)
    return names, genes, best


def sample_names(columns: Facts) -> Choice:
    """Choose the column that tells the samples apart. Return the names, None and its place."""

    def merit(k: int) -> tuple[bool, bool, bool, bool, int]:
        title, cells = columns[k]
        titled = bool(vocabulary.SAMPLE_HEADING.search(vocabulary.heading(title)))
        return distinct[k] >= 0.8, _is_text(cells), distinct[k] == 1, titled, -k

    distinct = [len(set(cells) - {""}) / len(cells) for _, cells in columns]
    usable = [
        k
        for k, (title, cells) in enumerate(columns)
        if distinct[k] >= 0.5 and (k == 0 or _is_text(cells) or _is_id_title(title))
    ]
    if not usable:
        return None, None, None
    best = max(usable, key=merit)
    return columns[best][1], None, best


def gene_cells(columns: Facts) -> list[str] | None:
    """Return the column of gene symbols, with what FASTA headers give as GN= where it has none."""
    titled = [(vocabulary.heading(title), cells) for title, cells in columns]
    found = [c for title, c in titled if vocabulary.GENE_HEADING.fullmatch(title) and _is_text(c)]
    found = [cells for cells in found if not cells[0].startswith("HGNC:")]
    found += [c for title, c in titled if title in ("gene id", "geneid") and are_gene_symbols(c)]
    given = [_PRIMARY.sub(r"\1", cell) for cell in found[0]] if found else None
    for _, cells in columns:
        if any("GN=" in cell for cell in thinned(cells, 50)):
            return [
                ";".join(dict.fromkeys(GENE_TAG.findall(cell))) if is_missing(gene) else gene
                for gene, cell in zip(given or [""] * len(cells), cells, strict=True)
            ]
    return given


def accession_cells(columns: Facts) -> list[str] | None:
    """Find the column of UniProt accessions, or else of Ensembl gene IDs, by what it holds."""
    # MaxQuant's first column also lists proteins that share only a few of a group's peptides.
    ordered = sorted(columns, key=lambda column: "majority" not in column[0].lower())
    for form in (ACCESSION, ENSEMBL):
        for title, cells in ordered:
            spread = thinned(cells, 200)
            found = {cell for cell in spread if form.match(_DATABASE.sub("", cell[:40]))}
            if len(found) > len(spread) / 3 and not _OF_OTHERS.search(title):
                return cells
    return None


def descriptions(columns: Facts) -> list[str] | None:
    """Return what each protein is called in full, without the tags of a FASTA header."""
    for title, cells in columns:
        spread = thinned(cells, 50)
        if _DESCRIPTION.fullmatch(vocabulary.heading(title)) and any(
            " " in cell for cell in spread
        ):
            bare = (re.sub(r"^>?(?:sp|tr)\|\S+ ", "", cell.partition(" OS=")[0]) for cell in cells)
            return ["" if len(text) < 4 else text[:200] for text in bare]
    return None


def organisms(columns: Facts) -> list[str] | None:
    """Return each protein's organism: in Latin if a column has that, or else as UniProt's code."""
    titled = [(vocabulary.heading(title), cells) for title, cells in columns]
    forms = [(_LATIN if _ORGANISM.fullmatch(t) else _ORGANISM_TAG, cells) for t, cells in titled]
    forms += [(_ORGANISM_CODE, cells) for title, cells in titled if _ENTRY_NAMES.fullmatch(title)]
    for form, cells in forms:
        if any(map(form.search, thinned(cells, 50))):
            return [sys.intern(found[1]) if (found := form.search(c)) else "" for c in cells]
    return None


def joined_names(names: list[str], parts: Sequence[list[str]], form: str) -> list[str]:
    """Add to each repeated name its cells of the columns in `parts`, joined by `form`."""
    for part in parts:
        times = Counter(names)
        pairs = zip(names, part, strict=True)
        names = [form.format(a, b) if times[a] > 1 and b else a for a, b in pairs]
    return names


def split_genes(cell: str) -> tuple[str, ...]:
    """Return the distinct symbols in a cell such as "AKT1;AKT2"."""
    if is_missing(cell):
        return ()
    if cell[0].isalpha() and cell.isalnum():
        return (cell,)
    symbols = re.split(r"[;,/|\s]+", undo_date(cell) or cell)
    return tuple(dict.fromkeys(filter(None, symbols)))


def readable_names(ids: Sequence[str], genes: Sequence[str]) -> list[str]:
    """Name protein groups by their first gene, adding the accession where that is not enough."""
    symbols = ["" if is_missing(cell) else re.split("[;|]", cell)[0].strip() for cell in genes]
    if are_sites(ids):
        symbols = [
            f"{s}_{site_of(k)}" if s and site_of(k) else s
            for k, s in zip(ids, symbols, strict=True)
        ]
    groups = dict(zip(ids, symbols, strict=True))
    accession = {group: re.sub(r"^(?:sp|tr)\||\|.*", "", group.split(";")[0]) for group in groups}
    shared_gene, shared_accession = Counter(groups.values()), Counter(accession.values())

    def name(group: str, symbol: str) -> str:
        short = accession[group] if shared_accession[accession[group]] == 1 else group
        if symbol and shared_gene[symbol] > 1 and short:
            return f"{symbol} ({short})"
        return symbol or short

    return [name(group, symbol) for group, symbol in zip(ids, symbols, strict=True)]


def are_sites(ids: Sequence[str]) -> bool:
    """Return whether these name modified residues, as P04637_S15 does."""
    spread = thinned(ids, 200)
    return sum(map(bool, map(site_of, spread))) > len(spread) / 3


def run_names(paths: Sequence[str]) -> list[str]:
    """Strip the folder and extension from instrument runs, unless that makes two alike."""
    short = [without_file_parts(path) for path in paths]
    return short if len(set(short)) == len(set(paths)) else list(paths)


def without_file_parts(name: str) -> str:
    """Take the folder and the extension off a file's path. A name such as C57BL/6 stays whole."""
    if EXTENSIONS.search(name.rstrip("/\\")) or re.match(r"\.*/|.*\\|.*/.*/", name):
        name = re.split(r"[/\\]", name.rstrip("/\\"))[-1]
    return EXTENSIONS.sub("", name)


def _is_text(cells: list[str]) -> bool:
    spread = [cell for cell in thinned(cells, 200) if cell]
    return sum(parse(cell) is None for cell in spread) > len(spread) / 2


def _is_id_title(title: str) -> bool:
    heading = vocabulary.heading(title)
    return heading in ("", "id") or bool(vocabulary.SAMPLE_HEADING.search(heading))


def are_gene_symbols(cells: list[str]) -> bool:
    """Return whether most cells have the form of a symbol, and some are known genes."""
    spread = thinned(cells, 500)
    symbols = [cell for cell in spread if re.fullmatch(r"[A-Za-z][A-Za-z\d-]{1,14}", cell)]
    return len(symbols) > len(spread) / 2 and any(map(vocabulary.is_protein_name, symbols))
