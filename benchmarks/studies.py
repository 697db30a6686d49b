"""Real proteomes, and how clusters and edges are scored against what is known of them."""

import gzip
from functools import cache

import numpy as np
import pandas as pd
from common import SHARED, halves
from scipy import sparse

STUDIES = {"breast": "brca_krug2020", "endometrium": "ucec_dou2020", "ovary": "ov_zhang2016"}
# Kept out of the choice of settings.
OTHER_STUDIES = ("rat fat", "normal endometrium", "kidney")
_FILES = STUDIES | {
    "colon": "coad_vasaikar2019_tumor",
    "brain": "ad_brain_merrihew2023",
    "heart": "heart_li2020",
    "spinal fluid": "csf_bader2020",
    "cell lines": "nci60_guo2019",
}
FIFTY_OR_MORE = (*_FILES, "rat fat")  # samples
SIXTY_OR_MORE = tuple(name for name in FIFTY_OR_MORE if name != "cell lines")


def study(name):
    """Samples × genes, without those missing in over 20% of the samples, and medians filled in."""
    folder = SHARED / "proteomes"
    if name == "rat fat":
        values = _by_symbol(folder / "rat_wat_motrpac.export.tsv.gz")
    elif name == "kidney":
        values = _by_symbol(folder / "small_tmt_ccrcc.orig.tsv.gz")
    else:
        stem = _FILES[name.removeprefix("normal ")]
        values = pd.read_csv(folder / f"{stem}.clean.tsv.gz", sep="\t", index_col=0)
    if "endometrium" in name:
        sheet = pd.read_csv(folder / "ucec_dou2020.samples.tsv.gz", sep="\t", index_col=0)
        tumour = sheet["Proteomics_Tumor_Normal"].to_numpy() == "Tumor"
        values = values[~tumour if "normal" in name else tumour]
    values = values.loc[:, values.isna().mean() <= 0.2]
    values = values.mask(values.isna(), values.median(), axis=1)
    return values.loc[:, ~values.T.duplicated() & (values.std() > 0)]


def undated(name):
    """A gene that a spreadsheet turned into a date would be mended, and so not found again."""
    return name.replace("Sep-", "SEP_").replace("Mar-", "MAR_")


def whole_and_halves(values, splits):
    rng = np.random.default_rng(0)
    return [values, *(half for _ in range(splits) for half in halves(values, rng))]


def tightness(labels, other, draws=400):
    """For each major cluster: its mean inner rank correlation in the `other` samples, and whether
    that beats 95% of random sets of its size, in which case it is said to hold."""
    ranks = other.rank().to_numpy().T
    ranks = ranks - ranks.mean(axis=1, keepdims=True)
    profiles = ranks / np.maximum(np.linalg.norm(ranks, axis=1, keepdims=True), 1e-9)
    sizes, rng = np.bincount(labels), np.random.default_rng(0)
    major = np.flatnonzero(sizes >= 4)
    sizes = sizes[major]

    def mean_correlation(sums):
        return ((sums**2).sum(axis=1) - sizes) / (sizes * (sizes - 1))

    if not len(major):
        return np.zeros(0), np.zeros(0, bool)
    found = mean_correlation(np.array([profiles[labels == k].sum(axis=0) for k in major]))
    drawn = (profiles[rng.choice(len(labels), sizes.max(), False)] for _ in range(draws))
    chance = [mean_correlation(members.cumsum(axis=0)[sizes - 1]) for members in drawn]
    return found, found > np.quantile(chance, 0.95, axis=0)


class Known:
    """CORUM's complexes and STRING's pairs, among these genes."""

    def __init__(self, genes):
        place = {gene: i for i, gene in enumerate(genes)}
        complexes = {frozenset(place[g] for g in members if g in place) for members in _corum()}
        complexes = [sorted(members) for members in complexes if len(members) >= 2]
        rows = np.repeat(np.arange(len(complexes)), list(map(len, complexes)))
        shape = len(complexes), len(genes)
        self.members = sparse.csr_array((np.ones(len(rows)), (rows, np.hstack(complexes))), shape)
        self.share = sparse.triu(self.members.T @ self.members, 1).tocoo().coords
        string = pd.read_csv(SHARED / "annotation" / "human_string_v12_800.tsv.gz", sep="\t")
        ends = string.iloc[:, :2].map(place.get).dropna().to_numpy(int)
        self.pairs = {*map(frozenset, ends.tolist()), *map(frozenset, np.array(self.share).T)}

    def agreement(self, labels):
        """Over pairs of complexes' members, how sharing a complex goes with sharing a cluster."""
        listed = labels[self.members.sum(axis=0) > 0]
        sizes, pairs = np.bincount(listed), len(listed) * (len(listed) - 1) / 2
        together, related = (sizes * (sizes - 1) / 2).sum() / pairs, len(self.share[0]) / pairs
        both = (labels[self.share[0]] == labels[self.share[1]]).sum() / pairs
        spread = together * (1 - together) * related * (1 - related)
        return (both - together * related) / np.sqrt(spread) if spread else 0.0

    def complexes_found(self, labels):
        """Clusters with an F1 of 0.5 or more, by three members or more, for a complex of four."""
        sizes = self.members.sum(axis=1)
        clusters = sparse.csr_array((np.ones(len(labels)), (np.arange(len(labels)), labels)))
        hits = (self.members @ clusters).tocoo()
        f1 = 2 * hits.data / (sizes[hits.row] + np.bincount(labels)[hits.col])
        return len(set(hits.col[(f1 >= 0.5) & (hits.data >= 3) & (sizes[hits.row] >= 4)]))

    def precision(self, ranked):
        """The share that is known of the first p/2 pairs. A pair short of that counts as wrong."""
        wanted = self.members.shape[1] // 2
        return sum(frozenset(pair) in self.pairs for pair in ranked[:wanted].tolist()) / wanted


@cache
def _corum():
    with gzip.open(SHARED / "annotation" / "benchmark_only_corum.gmt.gz", "rt") as lines:
        return [line.rstrip("\n").split("\t")[2:] for line in lines]


def _by_symbol(path):
    from bngc_dash import read_matrix

    matrix = read_matrix(path)
    symbols = [(matrix.genes.get(name) or [name])[0].upper() for name in matrix.values]
    values = matrix.values.set_axis(symbols, axis=1)
    values = values.iloc[:, np.sort(np.unique(symbols, return_index=True)[1])]
    return values.rename(index="Sample {}".format)
