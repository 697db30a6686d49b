"""Read what a FASTA file, a table from UniProt or a GO annotation file says of each protein."""

import contextlib
import gzip
import io
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import lru_cache
from pathlib import Path
from typing import Literal

from bngc_dash.containers.decoding import find_encoding, read_lines
from bngc_dash.containers.sheets import read_cells
from bngc_dash.containers.sources import open_sources
from bngc_dash.gene_sets.go_annotations import GO_ID, annotations_in, is_gaf
from bngc_dash.reference.libraries import GoTerm, go_terms
from bngc_dash.support.errors import InputError
from bngc_dash.support.progress import silent

MAX_ANNOTATION_BYTES = 200_000_000
_EXPECTED = (
    "An annotation is a FASTA file, a GO annotation file (GAF), or a table from UniProt with the "
    "columns “Entry” and “Gene Names”."
)
_FASTA = re.compile(r"\W*>[^\n]*\n\s*[A-Za-z*]+\s*(?:\n|$)")
# UniProt writes OS= and GN=. The others are Ensembl's, NCBI's and TAIR's.
_SYMBOL = re.compile(r"(?:\bGN=|\bgene_symbol:|\[gene=|\| Symbols?: ?)([^\s\],|]+)")
_ORGANISM = re.compile(r"(?:\bOS=|\[(?=[^\[\]]+\]$))([A-Z][a-z]+ [a-z]+)")
_DESCRIBED = re.compile(r"(?:\bdescription:|\[protein=|\| Symbols?:[^|]*\| ?)([^\[\]|]*)")
_TAGS_ONWARDS = re.compile(r"(?:^| )(?:[A-Z]{2}=|\[|pep \w+:).*")
_GENE_ID = re.compile(r"(?:\bgene:|\[locus_tag=)([\w.-]+)")
_TERM = re.compile(r"\s*([^;]+?) \[(GO:\d{7})\]")
_ASPECTS = {"P": "go-bp", "C": "go-cc"}
_GO_COLUMNS = {"gene ontology (biological process)": "P", "gene ontology (cellular component)": "C"}
_ANY_GO = re.compile(r"gene ontology (?:\(go\)|ids)")
_ID_COLUMNS = re.compile(r"entry( name)?|from|geneid|(cross-reference \()?(refseq|ensembl).*")


@dataclass(slots=True)
class AnnotatedProtein:
    """An annotated protein is what an annotation file says of one protein."""

    ids: list[str]  # the accession first
    symbol: str = ""
    synonyms: list[str] = field(default_factory=list)  # loci too
    description: str = ""
    organism: str = ""
    terms: list[GoTerm] = field(default_factory=list)


def annotation_kind(path: Path) -> Literal["fasta", "gaf", "table", ""]:
    """Tell from a text file's first lines which kind of annotation it is, if any."""
    with contextlib.suppress(OSError, EOFError), path.open("rb") as stream:
        start = (gzip.open(stream) if stream.peek(2)[:2] == b"\x1f\x8b" else stream).read(1 << 15)  # noqa: SIM115
        text = start.decode("utf-8-sig", "replace")
        lines = text.splitlines()[:-1] or text.splitlines()
        cells = [re.split(r"\t" if "\t" in text else ",", line) for line in lines[:2]]
        if _FASTA.match(text):
            return "fasta"
        return "gaf" if is_gaf(lines) else "table" if is_uniprot_table(cells) else ""
    return ""


def is_uniprot_table(rows: list[list[str]]) -> bool:
    """Say whether a table has UniProt's headings, and is not a matrix that has them too."""
    if len(rows) < 2:
        return False
    headings = {cell.strip('" ').lower() for cell in rows[0]}
    numbers = sum(bool(re.fullmatch(r"[-\d.,eE+]*\d", cell)) for cell in rows[1])
    return "entry" in headings and any(h.startswith("gene names") for h in headings) and numbers < 4


def read_annotation(path: Path) -> list[AnnotatedProtein]:
    """Read an annotation file. Raises InputError if it is of no known kind, or lists nothing."""
    changed = path.stat().st_mtime_ns if path.exists() else 0
    return _read(path, changed)


@lru_cache(1)  # a preview asks again at each change of a setting
def _read(path: Path, _changed: int) -> list[AnnotatedProtein]:
    with open_sources(path, MAX_ANNOTATION_BYTES, silent) as sources:
        stream, entries = sources[0].text, None
        if stream is not None:
            encoding = find_encoding(stream)[0]
            lines = zip(read_lines(stream, encoding), range(200), strict=False)
            first = [line.rstrip("\r\n") for line, _ in lines]
            if _FASTA.match("\n".join(first)):
                stream.seek(0)
                entries = list(_fasta_entries(io.TextIOWrapper(stream, encoding, "replace")))
            elif is_gaf(first):
                entries = _gaf_entries(read_lines(stream, encoding))
    if entries is None:
        entries = list(_table_entries(read_cells(path)[0].rows))
    if not entries:
        raise InputError(f"The annotation file lists no proteins. {_EXPECTED}")
    return entries


def _fasta_entries(text: io.TextIOBase) -> Iterator[AnnotatedProtein]:
    from pyteomics import fasta  # slow to import, and rarely needed

    def found(pattern: re.Pattern[str], header: str) -> str:
        return match[1].strip() if (match := pattern.search(header)) else ""

    for header, _ in fasta.FASTA(text):
        name, _, rest = header.replace("\t", " ").partition(" ")
        fields = [part for part in name.split("|") if len(part) > 3]  # without sp, tr or ref
        yield AnnotatedProtein(
            [*fields, name],
            found(_SYMBOL, rest),
            _GENE_ID.findall(rest),
            found(_DESCRIBED, rest) or _TAGS_ONWARDS.sub("", rest).strip(),
            found(_ORGANISM, rest),
        )


def _gaf_entries(lines: Iterable[str]) -> list[AnnotatedProtein]:
    entries: dict[str, AnnotatedProtein] = {}
    known = go_terms()
    for line in annotations_in(lines):
        if line.id not in entries:
            entries[line.id] = AnnotatedProtein(
                [line.id], line.symbol, line.synonyms.split("|"), line.name
            )
        if library := _ASPECTS.get(line.aspect):
            entries[line.id].terms.append(known.get(line.term, GoTerm(library, line.term)))
    return list(entries.values())


def _table_entries(rows: list[list[str]]) -> Iterator[AnnotatedProtein]:
    headings = [cell.strip().lower() for cell in rows[0]]
    if "entry" not in headings:
        raise InputError(f"This is no annotation file. {_EXPECTED}")
    of_ids = sorted(filter(_ID_COLUMNS.fullmatch, headings), key="entry".__ne__)
    of_genes = [heading for heading in headings if heading.startswith("gene names")]
    of_genes.sort(key=lambda heading: ("primary" not in heading, heading != "gene names"))
    # Columns that mix the aspects need the built-in terms, to tell a process from a component.
    mixed = [] if _GO_COLUMNS.keys() & headings else list(filter(_ANY_GO.fullmatch, headings))
    known = go_terms() if mixed else {}
    for row in rows[1:]:
        cell = dict(zip(headings, row, strict=True))
        names = [name for h in of_genes for name in re.findall(r"[^\s;]+", cell[h])]
        terms = [
            GoTerm(_ASPECTS[aspect], name)
            for heading, aspect in _GO_COLUMNS.items()
            for name, _ in _TERM.findall(cell.get(heading, ""))
        ]
        terms += [known[key] for h in mixed for key in GO_ID.findall(cell[h]) if key in known]
        if cell["entry"]:
            yield AnnotatedProtein(
                [found for h in of_ids for found in re.findall(r"[\w.-]+", cell[h])],
                names[0] if names else "",
                names[1:],
                re.split(r" [(\[]", cell.get("protein names", ""))[0],  # other names follow
                " ".join(cell.get("organism", "").split()[:2]),
                terms,
            )
