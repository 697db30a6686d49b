"""Load and save the gene-set libraries and known interactions that ship with the tool."""

import lzma
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np
from scipy import sparse

from bngc_dash.reference.genes import ANNOTATION, folder_of, gene_table
from bngc_dash.reference.organisms import HUMAN, Organism

GO_TERM_FILE = ANNOTATION / "go-terms.tsv.xz"


class GoTerm(NamedTuple):
    """A GO term has a name, and the key of the library that it belongs in."""

    library: str
    name: str


_HALLMARK_WORDS = {"dn": "down", "kras": "KRAS", "nfkb": "NF-κB", "tnfa": "TNFα", "wnt": "Wnt"}
_HALLMARK_WORDS |= {"mtorc1": "mTORC1", "mtor": "mTOR", "p53": "p53", "g2m": "G2/M"}
_HALLMARK_CAPITALS = re.compile(r".*\d.*|dna|jak|akt|myc|tgf|uv")


@dataclass(frozen=True, eq=False)
class Library:
    """A library holds the names and the genes of one source's sets."""

    names: list[str]
    genes: sparse.csr_array  # sets × rows of the gene table
    of_disease: np.ndarray  # sets that are about a disease or an infection


def set_title(name: str) -> str:
    """Turn a built-in set's name into a heading. Words like “mRNA” keep their small letter."""
    if name.startswith("HALLMARK_"):
        name = " ".join(
            _HALLMARK_WORDS.get(word, word.upper() if _HALLMARK_CAPITALS.fullmatch(word) else word)
            for word in name.lower().split("_")[1:]
        )
    return name[0].upper() + name[1:] if re.match(r"[a-z]{2,}(?![a-zA-Z\d])", name) else name


def load_library(key: str, organism: Organism = HUMAN) -> Library:
    """Return the library that an organism uses under a key, such as "go-bp". It is loaded once."""
    return _library(key, HUMAN if organism.uses_human_sets else organism)


@cache
def _library(key: str, organism: Organism) -> Library:
    with np.load(folder_of(organism) / f"{key}.npz") as stored:
        names = stored["names"].tobytes().decode().split("\n")
        return Library(names, _unpack(stored, organism), stored["of_disease"])


def save_library(
    key: str,
    names: Sequence[str],
    members: Sequence[Sequence[int]],
    of_disease: Sequence[bool],
    organism: Organism = HUMAN,
) -> None:
    """Write a library's shipped file. `members` lists each set's rows of the gene table."""
    text = np.frombuffer("\n".join(names).encode(), np.uint8)
    path = folder_of(organism) / key
    np.savez_compressed(path, names=text, of_disease=of_disease, **_pack(members))


def go_terms() -> dict[str, GoTerm]:
    """Return each GO process and component that a built-in organism has, by its ID."""
    lines = lzma.decompress(GO_TERM_FILE.read_bytes()).decode().splitlines()
    return {line[:10]: GoTerm(*line.split("\t")[1:]) for line in lines}


def save_go_terms(terms: dict[str, GoTerm]) -> None:
    lines = [f"{key}\t{term.library}\t{term.name}\n" for key, term in sorted(terms.items())]
    GO_TERM_FILE.write_bytes(lzma.compress("".join(lines).encode()))


@cache
def string_pairs() -> sparse.csr_array:
    """Load STRING's associations of score 0.8 or more, as a symmetric genes × genes matrix."""
    with np.load(ANNOTATION / "string.npz") as stored:
        upper = _unpack(stored, HUMAN)
    return upper + upper.T


def save_string_pairs(partners: Sequence[Sequence[int]]) -> None:
    """Write STRING's shipped file. `partners` lists each gene's later partners."""
    np.savez_compressed(ANNOTATION / "string", **_pack(partners))


def _pack(rows: Sequence[Sequence[int]]) -> dict:
    """Store lists of genes as the steps between them, which wrap round and compress far better."""
    genes = np.array([gene for row in rows for gene in sorted(row)], np.uint16)
    sizes = np.array([len(row) for row in rows], np.int32)
    return {"sizes": sizes, "steps": np.diff(genes, prepend=np.uint16(0))}


def _unpack(stored: Mapping[str, np.ndarray], organism: Organism) -> sparse.csr_array:
    sizes = stored["sizes"]
    genes = np.cumsum(stored["steps"], dtype=np.uint16).astype(np.int32)
    starts = np.cumulative_sum(sizes, dtype=np.int32, include_initial=True)
    shape = len(sizes), len(gene_table(organism).symbols)
    return sparse.csr_array((np.ones(len(genes), bool), genes, starts), shape=shape)
