"""Work out which antibody a protein's name stands for, and which genes."""

import json
import re
import unicodedata
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import Any, NamedTuple

from bngc_dash.support.locations import DATA

# Tables write α, "alpha" or "a", so all three are reduced to the last.
_GREEK = {
    "α": "a", "β": "b", "γ": "g", "δ": "d", "ε": "e", "ζ": "z", "κ": "k",
    "alpha": "a", "beta": "b", "gamma": "g", "delta": "d", "epsilon": "e", "zeta": "z",
    "kappa": "k",
}  # fmt: skip
_GREEK_LETTER = re.compile("|".join(_GREEK))

# Synonyms and slips in published tables, which no rule could derive.
_ALIASES = {
    "4E-BP1_pT37": "4EBP1_pT37T46",
    "AMPK_pT172": "AMPKALPHA_pT172",
    "Annexin_I": "ANNEXIN1",
    "ARHI": "DIRAS3",
    "BAP1": "BAP1C4",
    "Caspase-7-cleaved": "CASPASE7CLEAVEDD198",
    "HER3_pY1298": "HER3_pY1289",
    "IGF-1R-beta": "IGFRb",
    "JNK_pT183_pT185": "JNK_pT183Y185",
    "p38": "P38MAPK",
    "p70S6K": "P70S6K1",
    "Pal-1": "PAI1",
    "PTCH": "Patched",
    "SCD": "SCD1",
    "TRFC": "TFRC",
    "XPB1": "XBP1",
}

# Antibody names that are also the symbol of another gene: the PDK1 antibody detects PDPK1.
HOMONYMS = frozenset({"COX2", "IMP3", "MYT1", "PDK1", "TAZ", "TTF1"})

# The RPPA core appends the host animal and the validation status, as in "-R-V".
_HOST_AND_STATUS = re.compile(r"[-._][RMGT][-._](?:[VCEQ]|NA|QC)(?:_GBL\d+)?$", re.IGNORECASE)
_SITE = re.compile(
    r"(?:[-_. :]p|[_ :]|-(?=[STY]\d{2}))([STY]\d+[sty]?(?:[-_./ ]?p?[STY]\d+[sty]?)*)$",
    re.IGNORECASE,
)
# Modified residues anywhere after a name, as in TP53_S15_1, ACC;AKT1;S473;WINDOW or p-CDK1(Tyr15).
_RESIDUE = r"p?(?:[STYK]|Ser|Thr|Tyr|Lys)-?\d+[styk]?"
_RESIDUES = re.compile(
    rf"(?:[_ :;|/~@#(\[]|[-.](?=p|[STYK]\d\d|[STL][a-z]))({_RESIDUE}(?:[-_./ ,;]?{_RESIDUE})*)"
    r"(?![^\W_])"
)
_LETTERS = {"SER": "S", "THR": "T", "TYR": "Y", "LYS": "K"}


class _Antibody(NamedTuple):
    key: str
    genes: tuple[str, ...]


def antibody_key(name: str) -> str:
    """Return one key for all spellings of an antibody. Other names only lose their case."""
    antibody = _look_up(name)
    return antibody.key if antibody else _tidy(name).casefold()


def readable_antibody(name: str) -> str:
    """Return the spelling that the page uses for an antibody. Other names stay as they are."""
    return _spellings().get(antibody_key(name), name)


def antibodies_against(symbol: str) -> list[str]:
    """List what the antibodies against a gene's whole product are called, as E-Cadherin."""
    return _common_names().get(symbol, [])


def genes_of(name: str) -> tuple[str, ...]:
    """Return the upper-case gene symbols that a name stands for, or else the name itself."""
    antibody = _look_up(name)
    if antibody and antibody.genes:
        return antibody.genes
    text = _tidy(name)
    if ";" in text:
        parts = [genes_of(part) for part in text.split(";") if part.strip()]
        return tuple(dict.fromkeys(gene for part in parts for gene in part))
    if text.count("|") == 1 and not text.startswith("|"):
        return tuple(text.partition("|")[0].upper().replace(",", " ").split())
    stem = _SITE.sub("", without_host(text))
    return genes_of(stem) if stem and stem != text else (text.upper(),)


def site_of(name: str) -> str:
    """Return the modified residues in a name, as in "T202Y204"; empty for a whole protein."""
    text = without_host(_tidy(name))
    site = _RESIDUES.search(text) or _SITE.search(text)
    residues = re.findall(r"(SER|THR|TYR|LYS|[STYK])-?(\d+)", site[1].upper()) if site else []
    return "".join(_LETTERS.get(residue, residue) + place for residue, place in residues)


def is_antibody(name: str) -> bool:
    """Return whether the name is a spelling of an antibody in the built-in table."""
    return _look_up(name) is not None


def is_antibody_panel(names: Iterable[str]) -> bool:
    """Return whether these are antibody names, like HER2 and Akt_pS473, and not symbols."""
    distinct = set(names)
    return sum(map(_is_antibody_only, distinct)) >= max(1, 0.2 * len(distinct))


def is_known_panel(names: Iterable[str]) -> bool:
    """Return whether these are the table's own antibodies, and not, say, a phosphoproteome."""
    distinct = set(names)
    least = 0.3 * len(distinct)
    if least > len(_antibodies()):
        return False
    return sum(map(is_antibody, distinct)) >= least and is_antibody_panel(distinct)


@cache
def known_genes() -> frozenset[str]:
    """Return the symbols of all genes that the known antibodies detect."""
    return frozenset(gene for antibody in _antibodies().values() for gene in antibody.genes)


def _is_antibody_only(name: str) -> bool:
    if antibody := _look_up(name):
        return name.upper() not in antibody.genes and name.upper() not in HOMONYMS
    return bool(re.search(r"_p[STY]\d", name, re.IGNORECASE))


def without_host(name: str) -> str:
    """Drop an ending like “-R-V”, which gives an antibody's host and validation status."""
    return _HOST_AND_STATUS.sub("", name)


def _tidy(name: str) -> str:
    return unicodedata.normalize("NFKC", name).strip()


@lru_cache(65_536)
def _look_up(name: str) -> _Antibody | None:
    text = _tidy(name)
    if text.count("|") == 1:
        text = text.partition("|")[2]
    table = _antibodies()
    if found := table.get(_squash(without_host(text))):
        return found
    # R turns the bar of "GENE|antibody" into a dot. The gene must agree, or this would be a guess.
    for dot in re.finditer(r"\.", text):
        found = table.get(_squash(text[dot.end() :]))
        if found and text.partition(".")[0].upper() in found.genes:
            return found
    return None


def _squash(name: str) -> str:
    """Remove what spellings differ in. Too lossy for anything but a look-up of known names."""
    text = re.sub(r"^x(?=\d)", "", name.casefold())  # R's prefix for names that start with a digit
    text = re.sub(r"[\s_./()]|[-‐-―−](?!$)", "", text)  # a final minus means "negative for"
    text = re.sub(r"(?<=\d)p(?=[sty]\d)", "", text)  # pT183_pY185 is pT183Y185
    return _GREEK_LETTER.sub(lambda letter: _GREEK[letter[0]], text)


@cache
def _facts() -> dict[str, Any]:
    return json.loads((DATA / "antibody_genes.json").read_text(encoding="utf-8"))


@cache
def _spellings() -> dict[str, str]:
    return {antibody_key(name): name for name in _facts()["spellings"]}


@cache
def _common_names() -> dict[str, list[str]]:
    found: dict[str, list[str]] = {}
    for name in _spellings().values():
        for gene in () if site_of(name) else genes_of(name):
            found.setdefault(gene, []).append(name)
    return found


@cache
def _antibodies() -> dict[str, _Antibody]:
    table = {
        _squash(name): _Antibody(name.casefold(), tuple(genes.split()))
        for genes, names in _facts()["antibodies_by_genes"].items()
        for name in names
    }
    return table | {_squash(alias): table[_squash(name)] for alias, name in _ALIASES.items()}
