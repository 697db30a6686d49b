"""How clusters are named: python benchmarks/naming.py [rates|read|speed|gseapy]."""

import gzip
import sys
import time
import warnings
from dataclasses import replace

import numpy as np
import pandas as pd
from common import SHARED
from studies import study

import bngc_dash
from bngc_dash.gene_sets.catalog import FEWEST_GENES, build_catalog
from bngc_dash.gene_sets.identity import identify
from bngc_dash.gene_sets.scoring import Scores

SHUFFLES = 50
HUMAN_STUDIES = ("breast", "colon", "brain")
RAT = SHARED / "proteomes" / "rat_wat_motrpac.export.tsv.gz"
ANNOTATION = SHARED / "annotation"


def by_accession(values):
    """Named as search engines name proteins. A symbol with no accession gets a meaningless name."""
    table = pd.read_csv(ANNOTATION / "human_hgnc.tsv.gz", sep="\t", dtype=str)
    table = table.dropna(subset="uniprot_ids")
    former = table.assign(symbol=table["prev_symbol"].str.split("|")).explode("symbol")
    table = pd.concat([table, former]).drop_duplicates("symbol").set_index("symbol")
    accessions = table["uniprot_ids"].str.partition("|")[0]
    forms = ("{0}", "{0}-2", "sp|{0}|ENTRY{1}_HUMAN", "{0};A0A0A0A0A0")
    names = [
        forms[i % len(forms)].format(accessions[gene], i) if gene in accessions else f"unknown_{i}"
        for i, gene in enumerate(values)
    ]
    return values.set_axis(names, axis=1).loc[:, ~pd.Index(names).duplicated()]


def rate(label, data):
    analysis = bngc_dash.analyze(data)
    partition, rng = analysis.partition, np.random.default_rng(0)
    names = analysis.cluster_summary["name"][: partition.n_major]
    shuffled = [
        sum(
            map(
                bool, Scores(partition.catalog, rng.permutation(partition.labels), len(names)).names
            )
        )
        for _ in range(SHUFFLES)
    ]
    return {
        "study": label,
        "proteins": len(partition.proteins),
        "mapped": partition.identities.mapped.sum(),
        "clusters": len(names),
        "named": f"{(names != '').mean():.0%}",
        "median letters": names[names != ""].str.len().median(),
        "shuffled, mean": np.mean(shuffled),
        "shuffled, most": max(shuffled),
    }


def rates():
    rows = []
    for name in HUMAN_STUDIES:
        values = study(name)
        rows += [
            rate(f"{name}, symbols", values),
            rate(f"{name}, accessions", by_accession(values)),
        ]
    rows.append(rate("rat fat", RAT))
    print(pd.DataFrame(rows).to_string(index=False))


def read():
    """Print every name with its cluster's best connected members, for a reader to judge."""
    for label in (*HUMAN_STUDIES, "rat fat"):
        partition = bngc_dash.analyze(RAT if label == "rat fat" else study(label)).partition
        for cluster in filter(partition.name, range(1, partition.n_major + 1)):
            members = " ".join(
                map(partition.identities.short_label, partition.members(cluster)[:10])
            )
            reason = partition.set_scores.reason(cluster)
            print(label, cluster, partition.name(cluster), reason, members, sep="\t")


def speed():
    """The first figure includes reading the libraries, so it is taken before anything else is."""
    values = study("endometrium")
    start = time.perf_counter()
    catalog = build_catalog(identify(list(values), {}))
    prepared = time.perf_counter() - start
    analysis = bngc_dash.analyze(values)
    if analysis.partition.proteins != catalog.identities.proteins:
        catalog = build_catalog(analysis.partition.identities)

    def naming(lam):
        partition = replace(analysis.at(lam).partition, catalog=catalog)
        themes = range(1, partition.themes.max(initial=0) + 1)
        start = time.perf_counter()
        partition.name(1), list(map(partition.theme_name, themes))
        return time.perf_counter() - start

    first, steps = naming(analysis.lam), [1000 * naming(lam) for lam in analysis.lambdas]
    print(f"{values.shape[1]:,} proteins, {len(catalog.sets):,} sets")
    print(f"Loading, mapping and scoring: {prepared + first:.2f} s")
    print(
        f"Naming at a stop of the slider: median {np.median(steps):.0f} ms, most {max(steps):.0f}"
    )


def against_gseapy():
    """gseapy corrects within one list and its hit sets, so its p-values are pooled first.

    Run it with `uv run --with gseapy`.
    """
    import gseapy
    from gseapy.stats import multiple_testing_correction

    values = study("ovary")
    approved = pd.read_csv(ANNOTATION / "human_hgnc.tsv.gz", sep="\t", dtype=str)["symbol"]
    analysis = bngc_dash.analyze(values.loc[:, values.columns.isin(approved)], library=["hallmark"])
    clusters, ours = analysis.clusters, analysis.enrichment.set_index(["cluster", "pathway"])
    measured = set(clusters["protein"])
    with gzip.open(ANNOTATION / "human_hallmark.gmt.gz", "rt") as lines:
        sets = {row[0]: row[2:] for row in (line.rstrip("\n").split("\t") for line in lines)}
    sets = {name: genes for name, genes in sets.items() if len(measured & {*genes}) >= FEWEST_GENES}
    major = clusters.groupby("cluster")["protein"].agg(list)[lambda c: c.str.len() >= 4]
    theirs = pd.Series(1.0, pd.MultiIndex.from_product([major.index, sets]))
    for cluster, genes in major.items():
        if any(set(genes) & set(members) for members in sets.values()):
            found = gseapy.enrich(genes, sets, background=list(measured), no_plot=True).results
            theirs[[(cluster, term) for term in found["Term"]]] = found["P-value"].to_numpy()
    q_values = multiple_testing_correction(theirs.to_numpy(), method="benjamini-hochberg")[0]
    assert len(ours) == len(theirs)
    ours = ours.loc[theirs.index]
    print(f"gseapy {gseapy.__version__}, {len(theirs):,} tests. Largest relative difference:")
    print(f"p {np.abs(ours['p_value'] / theirs.to_numpy() - 1).max():.0e}", end=", ")
    print(f"q {np.abs(ours['q_value'] / q_values - 1).max():.0e}")


if __name__ == "__main__":
    warnings.simplefilter("ignore", UserWarning)
    tasks = {"rates": rates, "read": read, "speed": speed, "gseapy": against_gseapy}
    tasks[(sys.argv[1:] or ["rates"])[0]]()
