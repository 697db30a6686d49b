"""Rebuild data/annotation: python data/rebuild_annotation.py FOLDER. See data/README.md."""

import gzip
import lzma
import re
import sys
from pathlib import Path

import networkx as nx
import pandas as pd

from bngc_dash.reference.credits import GENE_LIBRARIES
from bngc_dash.reference.genes import COLUMNS, GENE_FILE, ORTHOLOGUE_FILE, gene_table
from bngc_dash.reference.libraries import GO_TERM_FILE, save_library, save_string_pairs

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
    terms = [f"{row[1]}\t{row[0]}\n" for key in ("go-cc", "go-bp") for row in read_gmt(folder, key)]
    GO_TERM_FILE.write_bytes(lzma.compress("".join(sorted(terms)).encode()))


def rebuild_genes(folder: Path) -> None:
    table = read_table(folder / "human_hgnc.tsv.gz")
    table = table.rename(columns={"ensembl_gene_id": "ensembl", "entrez_id": "entrez"})
    assert len(table) < 2**16
    lines = ["\t".join(row) + "\n" for row in [COLUMNS, *table[list(COLUMNS)].to_numpy()]]
    GENE_FILE.write_bytes(lzma.compress("".join(lines).encode()))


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
        rebuild_library(source, library)
    rebuild_go_terms(source)
    rebuild_string(source)
