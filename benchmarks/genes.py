"""How often a name alone gives the wrong gene: python benchmarks/genes.py.

Each real file that has both accessions and names is read with its accessions hidden. The truth is
HGNC's own gene for each accession, read here from the source table and not by the product.
"""

import re

import pandas as pd
from common import SHARED

from bngc_dash import InputError
from bngc_dash.gene_sets.identity import identify
from bngc_dash.reading import read_matrix
from bngc_dash.reference.genes import gene_table

ACCESSION = re.compile(r"[OPQ]\d[A-Z\d]{3}\d|[A-NR-Z]\d(?:[A-Z][A-Z\d]{2}\d){1,2}")


def true_genes():
    table = pd.read_csv(SHARED / "annotation/human_hgnc.tsv.gz", sep="\t", dtype=str)
    table = table.assign(accession=table["uniprot_ids"].str.split("|")).explode("accession")
    return table.groupby("accession")["symbol"].agg(set).to_dict()


def score(label, names, genes, accessions, truth):
    """A gene is judged where HGNC knows the group's first accession. Any member's gene is right."""
    given, wrong = 0, []
    for name, rows, cell in zip(names, identify(names, genes).rows, accessions, strict=True):
        group = ACCESSION.findall(cell)
        if rows and group and group[0] in truth:
            given += 1
            symbol = gene_table().symbols[rows[0]]
            if not any(symbol in truth.get(accession, ()) for accession in group):
                wrong.append(f"{name}→{symbol}")
    known = sum(bool(g) and g[0] in truth for g in map(ACCESSION.findall, accessions))
    if given:
        print(f"{label}: {given:,} of {known:,} given, {len(wrong)} wrong", end=" ")
        print(f"({len(wrong) / given:.2%})", *wrong[:12])
    return given, len(wrong)


def hidden(name, k):
    """The name without its accession. One that was nothing else becomes a meaningless one."""
    if gene_table().is_symbol(name) or not ACCESSION.search(name):
        return name
    return f"{name.partition(' (')[0]} ({k})" if " (" in name else f"unnamed {k}"


def main():
    truth, totals = true_genes(), []
    for path in sorted([*(SHARED / "formats").iterdir(), *(SHARED / "proteomes").glob("*.orig.*")]):
        try:
            matrix = read_matrix(path)
        except InputError:
            continue
        proteins = [name for name in matrix.values if name in matrix.accessions]
        names = [hidden(name, k) for k, name in enumerate(proteins)]
        pairs = zip(proteins, names, strict=True)
        genes = {new: matrix.genes[old] for old, new in pairs if old in matrix.genes}
        accessions = [matrix.accessions[name] for name in proteins]
        totals.append(score(path.name, names, genes, accessions, truth))
        if "olink" in path.name and genes:
            totals.append(score("  by its assays' names alone", names, {}, accessions, truth))
    given, wrong = map(sum, zip(*totals, strict=True))
    print(f"All: {wrong} of {given:,} wrong ({wrong / given:.2%})")


if __name__ == "__main__":
    main()
