"""Genes, names and findings in organisms other than human: python benchmarks/organisms.py.

A gene is judged against the file's own symbol, which is hidden from the product, wherever that is
a current symbol of the source table. Where a file has only loci, or is keyed here by the source
table's accessions, the judge is that table, which tests the matching and not the table.
"""

import argparse
import re
import warnings

import numpy as np
import pandas as pd
from common import SHARED

from bngc_dash import analyze
from bngc_dash.gene_sets.catalog import build_catalog
from bngc_dash.gene_sets.identity import identify
from bngc_dash.gene_sets.scoring import Scores
from bngc_dash.reading import read_matrix

EXPERIMENTS = SHARED / "experiments"
RAT = SHARED / "proteomes" / "rat_wat_motrpac.export.tsv.gz"
# Each study's file, its question, the comparison to read, and what should be found to rise.
STUDIES = {
    "yeast": ("yeast.proteinGroups.xlsx", {"test": "carbon", "baseline": "glucose"},
              "galactose", "galactose"),
    "yeast_heat_shock": ("yeast_heat_shock.csv.gz",
                         {"test": "group", "baseline": "t0", "subject": "replicate"},
                         "t60", "heat|folding|chaperone"),
    "fly_life_cycle": ("fly_life_cycle.csv.gz", {"test": "group", "baseline": "embryo"},
                       "adult", "muscle|myofibril|sarcomer|contractile|z disc"),
    "arabidopsis_clpp2_mito": ("arabidopsis_clpp2_mito.csv.gz",
                               {"test": "genotype", "baseline": "wt", "covariates": ["fraction"]},
                               "clp1", "ribosom|translation"),
}  # fmt: skip


def source_table(organism):
    path = SHARED / "annotation" / "organisms" / f"{organism}_genes.tsv.gz"
    return pd.read_csv(path, sep="\t", dtype=str, keep_default_na=False, quoting=3)


def judged(label, organism, names, truth):
    """`truth` has the symbols or loci that the file gives each name, by its leading member."""
    table, found = source_table(organism), identify(names, {})
    locus_of = dict(zip(table["symbol"], table["locus"], strict=True))
    locus_of |= dict(zip(table["locus"], table["locus"], strict=True))
    pairs = [
        (name, {locus_of.get(gene) for gene in genes}, {locus_of.get(gene) for gene in true})
        for name, genes, true, own in zip(names, found.genes, truth, found.grounds, strict=True)
        if own.genes and true and true[0] in locus_of
    ]
    wrong = [name for name, given, true in pairs if given.isdisjoint(true)]
    return {
        "study": label,
        "taken as": found.organism.key,
        "proteins": len(names),
        "with a gene": f"{np.mean([bool(own.genes) for own in found.grounds]):.1%}",
        "judged": len(pairs),
        "wrong": f"{len(wrong)} ({len(wrong) / max(len(pairs), 1):.2%})",
    }


def gene_rows():
    for label, (file, *_) in STUDIES.items():
        matrix = read_matrix(EXPERIMENTS / file)
        found = identify(list(matrix.values), matrix.genes, {}, matrix.accessions)
        share = f"{found.mapped.mean():.1%}"
        yield {"study": f"{label}, as it is", "taken as": found.organism.key, "with a gene": share}
    for label, organism, path in (
        ("yeast with UPS1, by accession", "yeast", "formats/wr_pxd001819_PD24_Proteins.txt.gz"),
        ("fly, by accession", "fly", "experiments/fly_life_cycle.csv.gz"),
    ):
        matrix = read_matrix(SHARED / path)
        both = {matrix.accessions[p]: g for p, g in matrix.genes.items() if p in matrix.accessions}
        yield judged(label, organism, list(both), list(both.values()))
    for label in ("yeast_heat_shock", "arabidopsis_clpp2_mito"):
        names = list(read_matrix(EXPERIMENTS / STUDIES[label][0]).values)
        loci = [re.findall(r"[\w-]{7,}", name) for name in names]
        yield judged(f"{label}, by locus", label.partition("_")[0], names, loci)
    rng, listed = np.random.default_rng(0), source_table("rat").set_index("symbol")["uniprot"]
    symbols = pd.read_csv(RAT, sep="\t", usecols=["gene"])["gene"].dropna().unique()
    keyed = {
        str(rng.choice(listed[symbol].split("|"))) if listed.get(symbol) else f"unlisted {k}": [
            symbol
        ]
        for k, symbol in enumerate(symbols)
    }
    yield judged("rat, by accession", "rat", list(keyed), list(keyed.values()))


def study_row(label, shuffles):
    file, question, compared, expected = STUDIES[label]
    analysis = analyze(EXPERIMENTS / file, samples=EXPERIMENTS / f"{label}.samples.csv", **question)
    partition, rng = analysis.partition, np.random.default_rng(0)
    catalog, count = build_catalog(partition.identities), partition.n_major
    shuffled = [Scores(catalog, rng.permutation(partition.labels), count) for _ in range(shuffles)]
    table = analysis.tables["findings"]
    rising = table[table["term"].str.match(rf"{compared}\b") & (table["direction"] == "up")]
    hits = rising["rank"][rising["name"].str.contains(expected, case=False)]
    return {
        "study": label,
        "named": f"{sum(map(bool, partition.set_scores.names))} of {count}",
        "shuffled": sum(bool(name) for scores in shuffled for name in scores.names),
        "rank": hits.min(),
        "first three": "; ".join(rising["name"].head(3)),
    }


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--studies", nargs="*", default=list(STUDIES))
    parser.add_argument("--shuffles", type=int, default=10)
    options = parser.parse_args()
    warnings.simplefilter("ignore")
    print(pd.DataFrame(gene_rows()).fillna("").to_string(index=False))
    rows = [study_row(label, options.shuffles) for label in options.studies]
    print(pd.DataFrame(rows).to_string(index=False))


if __name__ == "__main__":
    main()
