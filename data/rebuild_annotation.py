"""Rebuild data/annotation: python data/rebuild_annotation.py FOLDER. See data/README.md."""

import gzip
import json
import lzma
import re
import sys
from collections import Counter, defaultdict
from pathlib import Path

import networkx as nx
import pandas as pd

from bngc_dash.reference.credits import CELL_TYPES, CHROMOSOMES, GENE_LIBRARIES
from bngc_dash.reference.genes import COLUMNS, ORTHOLOGUE_FILE, gene_file, gene_table
from bngc_dash.reference.libraries import GoTerm, save_go_terms, save_library, save_string_pairs
from bngc_dash.reference.organisms import HUMAN

MOST_GENES = 2000  # larger sets, such as "cytoplasm", say nothing about a cluster
REACTOME_DISEASE = "R-HSA-1643685"
DISEASE = re.compile(
    r"disease|syndrome|disorder|deficienc|cancer|carcinoma|oma\b|leukemia|infection|virus|viral"
    r"|SARS|COVID|copy number|deletion|duplication|pathy\b|dystrophy|sclerosis",
    re.IGNORECASE,
)


def read_table(path: Path) -> pd.DataFrame:
    return pd.read_csv(path, sep="\t", dtype=str, keep_default_na=False)


def read_gmt(folder: Path, key: str) -> list[list[str]]:
    with gzip.open(folder / f"human_{key.replace('-', '_')}.gmt.gz", "rt", encoding="utf-8") as f:
        return [line.rstrip("\n").split("\t") for line in f]


def rebuild_go_terms(folder: Path) -> None:
    sets = ((key, row) for key in ("go-cc", "go-bp") for row in read_gmt(folder, key))
    save_go_terms({row[1]: GoTerm(key, row[0]) for key, row in sets})


def rebuild_genes(folder: Path) -> None:
    table = read_table(folder / "human_hgnc.tsv.gz")
    table = table.rename(columns={"ensembl_gene_id": "ensembl", "entrez_id": "entrez"})
    assert len(table) < 2**16
    lines = ["\t".join(row) + "\n" for row in [COLUMNS, *table[list(COLUMNS)].to_numpy()]]
    gene_file(HUMAN).write_bytes(lzma.compress("".join(lines).encode()))


def rebuild_orthologues(folder: Path) -> None:
    """Write each mouse gene's protein-coding orthologues. More than one means it is ambiguous."""
    table = read_table(folder / "mouse_orthologues.tsv.gz").query("mouse_symbol != ''")
    table["gene"] = table["human_symbol"].map(gene_table().current)
    table = table.dropna(subset="gene").astype({"gene": int})
    table = table[table["gene"].map(gene_table().accession) != ""]
    lines = []
    for symbol, rows in table.groupby(table["mouse_symbol"].str.upper()):
        if not (genes := " ".join(map(str, _candidates(symbol, rows)))):
            continue
        lines.append(f"{symbol}\t{rows['mouse_ensembl_gene_id'].iloc[0]}\t{genes}\n")
    ORTHOLOGUE_FILE.write_bytes(lzma.compress("".join(lines).encode()))


def _candidates(symbol: str, rows: pd.DataFrame) -> list[int]:
    """The committees give orthologues one symbol, so a human namesake is evidence as well.

    It outweighs a call of low confidence, such as Set to SETSIP, and ties with a confident one.
    """
    namesake, confident = gene_table().by_symbol.get(symbol), rows[rows["confidence"] == "1"]
    if namesake in set(rows["gene"]):
        return [namesake]
    if namesake is not None and gene_table().accession(namesake):
        return sorted({namesake, *confident["gene"]}) if len(confident) else []
    return sorted(set((confident if len(confident) else rows)["gene"]))


def rebuild_library(folder: Path, key: str) -> None:
    rows = [row for row in read_gmt(folder, key) if len(row) - 2 <= MOST_GENES]
    hierarchy = nx.DiGraph(read_table(folder / "human_reactome_hierarchy.tsv.gz").values.tolist())
    diseases = nx.descendants(hierarchy, REACTOME_DISEASE) | {REACTOME_DISEASE}
    by_name = key in ("reactome", "wikipathways")
    save_library(
        key,
        [row[0].strip() for row in rows],
        [list({gene_table().by_symbol[symbol.upper()] for symbol in row[2:]}) for row in rows],
        [row[1] in diseases or (by_name and bool(DISEASE.search(row[0]))) for row in rows],
    )
    print(key, len(rows), "sets")


def rebuild_chromosomes(folder: Path) -> None:
    """Write a set for each chromosome, and for each arm and band of those other than X and Y."""
    places = defaultdict(set)
    for symbol, band in read_table(folder / "human_bands.tsv.gz").to_numpy():
        gene, found = gene_table().current(symbol), re.match(r"(\d+|[XY])([pq])(\d\d)?", band)
        if gene is None or not found:
            continue
        chromosome, arm = found[1], found[1] + found[2]
        if chromosome in ("X", "Y"):
            names = {chromosome}
        else:  # the short arm of an acrocentric chromosome has hardly a gene
            names = {arm, found[0]} | ({chromosome} - {"13", "14", "15", "21", "22"})
        for name in names:
            places[f"Chromosome {name}"].add(gene)
    save_sets(CHROMOSOMES, dict(sorted(places.items())))


def rebuild_cell_types(folder: Path) -> None:
    """Add to the listed markers the genes that recur in a cell type's signatures alone."""
    markers = json.loads((Path(__file__).parent / "markers.json").read_text())["markers"]
    signatures = {row[0]: row[2:] for row in read_gmt(folder, "cell-types-c8")}
    overall = Counter(gene for genes in signatures.values() for gene in genes)
    sets = {}
    for name, listed in markers.items():
        own = [s for s in signatures if re.search(listed.get("signatures", "^$"), s)]
        recurring = [
            gene
            for gene, times in Counter(gene for s in own for gene in signatures[s]).items()
            if times >= max(3, len(own) / 5)
            and times / len(own) > 8 * (overall[gene] - times) / (len(signatures) - len(own))
        ]
        sets[name] = set(map(gene_table().current, listed["genes"].split() + recurring)) - {None}
    save_sets(CELL_TYPES, sets)


def save_sets(key: str, sets: dict[str, set[int]]) -> None:
    save_library(key, list(sets), [list(genes) for genes in sets.values()], [False] * len(sets))
    print(key, len(sets), "sets")


def rebuild_string(folder: Path) -> None:
    partners: list[set[int]] = [set() for _ in gene_table().symbols]
    for pair in read_table(folder / "human_string_v12_800.tsv.gz").to_numpy():
        first, second = sorted(gene_table().by_symbol[symbol.upper()] for symbol in pair)
        partners[first].add(second)
    save_string_pairs([list(genes) for genes in partners])


if __name__ == "__main__":
    source = Path(sys.argv[1])
    rebuild_genes(source)
    rebuild_orthologues(source)
    for library in GENE_LIBRARIES:
        if library not in (CELL_TYPES, CHROMOSOMES):
            rebuild_library(source, library)
    rebuild_cell_types(source)
    rebuild_chromosomes(source)
    rebuild_go_terms(source)
    rebuild_string(source)
