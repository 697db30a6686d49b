"""Rebuild the model organisms: python data/rebuild_organisms.py FOLDER. See data/README.md."""

import gzip
import lzma
import re
import sys
from pathlib import Path

import pandas as pd

from bngc_dash.reference.genes import COLUMNS, gene_file, gene_table
from bngc_dash.reference.libraries import GoTerm, go_terms, save_go_terms, save_library
from bngc_dash.reference.organism_index import save_index
from bngc_dash.reference.organisms import MODEL_ORGANISMS, Organism

MOST_GENES = 2000  # larger sets, such as "cytoplasm", say nothing about a cluster


def read_genes(folder: Path, organism: Organism) -> pd.DataFrame:
    """Read an organism's table, less the cells whose terms of use are not known."""
    path = folder / f"{organism.key}_genes.tsv.gz"
    table = pd.read_csv(path, sep="\t", dtype=str, keep_default_na=False, quoting=3)
    table["listed_as"] = table["symbol"]
    if organism.key == "ecoli":
        table["synonyms"] = ""
    return publicly_released(folder, table) if organism.key == "arabidopsis" else table


def publicly_released(folder: Path, table: pd.DataFrame) -> pd.DataFrame:
    """Keep only the symbols and names that are also in a public release of TAIR's."""
    released = set()
    for pattern in ("gene_aliases_*.txt.gz", "Araport11_functional_descriptions_*.txt.gz"):
        with gzip.open(max(folder.glob(pattern)), "rt", encoding="latin-1") as lines:
            for line in lines:
                model, *cells = (cell.strip('"\n ').upper() for cell in line.split("\t"))
                texts = [part for cell in cells for part in (cell, cell.partition(";")[0])]
                released |= {(model.partition(".")[0], text) for text in texts}

    def is_released(column: str) -> list[bool]:
        pairs = zip(table["locus"], table[column].str.upper(), strict=True)
        return [pair in released for pair in pairs]

    return table.assign(
        symbol=table["symbol"].where(is_released("symbol"), table["locus"]),
        name=table["name"].where(is_released("name"), ""),
        uniprot="",
        entrez="",
        synonyms="",
    )


def write_genes(table: pd.DataFrame, organism: Organism) -> None:
    assert len(table) < 2**16 and table["symbol"].is_unique
    lines = ["\t".join(COLUMNS)]
    for gene in table.itertuples():
        ids = "|".join(dict.fromkeys(filter(None, [gene.locus, *gene.ensembl.split("|")])))
        cells = gene.symbol, gene.name, "", gene.synonyms, gene.uniprot, ids, gene.entrez
        lines.append("\t".join(cells))
    gene_file(organism).parent.mkdir(exist_ok=True)
    gene_file(organism).write_bytes(lzma.compress("\n".join([*lines, ""]).encode()))


def write_library(folder: Path, table: pd.DataFrame, organism: Organism, key: str) -> dict:
    """Write one library, and return its GO terms by their IDs."""
    path = folder / f"{organism.key}_{key.replace('-', '_')}.gmt.gz"
    with gzip.open(path, "rt", encoding="utf-8") as lines:
        every = [line.rstrip("\n").split("\t") for line in lines]
    sets = [cells for cells in every if 2 <= len(cells) - 2 <= MOST_GENES]
    row_of = {symbol: row for row, symbol in enumerate(table["listed_as"])}
    members = [list({row_of[symbol] for symbol in cells[2:]}) for cells in sets]
    save_library(key, [cells[0].strip() for cells in sets], members, [False] * len(sets), organism)
    print(organism.key, key, len(sets), "sets")
    return {cells[1]: GoTerm(key, cells[0]) for cells in every if cells[1].startswith("GO:")}


def symbols_of(organism: Organism) -> list[str]:
    """List the symbols, and the loci that no pattern tells, such as the worm's C17H1.2."""
    table = gene_table(organism)
    told = re.compile(organism.locus, re.IGNORECASE).fullmatch
    loci = [table.locus(gene) for gene in range(len(table.symbols))]
    return [name for name in (*table.symbols, *loci) if name and not told(name)]


if __name__ == "__main__":
    source, terms = Path(sys.argv[1]), {}
    for organism in MODEL_ORGANISMS:
        genes = read_genes(source, organism)
        write_genes(genes, organism)
        for library in () if organism.uses_human_sets else organism.libraries:
            terms |= write_library(source, genes, organism, library)
    save_go_terms(terms | go_terms())
    save_index("accessions", {o: gene_table(o).by_uniprot for o in MODEL_ORGANISMS})
    save_index("symbols", {o: symbols_of(o) for o in MODEL_ORGANISMS})
