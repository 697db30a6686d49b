"""Rebuild the atlas from the studies' matrices: python data/rebuild_atlas.py FOLDER."""

import sys
from pathlib import Path

import numpy as np
import pandas as pd

from bngc_dash.gene_sets.identity import identify
from bngc_dash.method.correlation import normal_scores, standardise, whiten
from bngc_dash.method.tuning import WHITENING
from bngc_dash.reference.atlas import STUDIES, AtlasBlock, save_atlas
from bngc_dash.reference.genes import gene_table

STEMS = (
    "brca_krug2020",
    "ucec_dou2020",
    "ov_zhang2016",
    "coad_vasaikar2019_tumor",
    "ad_brain_merrihew2023",
)
MOST_COMPONENTS = 64


def sets_of_samples(folder, stem):
    """The endometrial tumours and normal tissues are kept apart."""
    values = pd.read_csv(folder / f"{stem}.clean.tsv.gz", sep="\t", index_col=0)
    if not stem.startswith("ucec"):
        return [values]
    sheet = pd.read_csv(folder / f"{stem}.samples.tsv.gz", sep="\t")
    is_tumour = sheet["Proteomics_Tumor_Normal"].to_numpy() == "Tumor"
    return [values[is_tumour], values[~is_tumour]]


def block_of(study, values):
    """The leading components' loadings. The samples' own scores on them are thrown away."""
    values = values.loc[:, (values.isna().mean() <= 0.2) & (values.std() > 0)]
    rows = identify(list(values), {}).rows
    first = {found[0]: j for j, found in reversed(list(enumerate(rows))) if found}
    genes = sorted(first)
    values = values.iloc[:, [first[gene] for gene in genes]]
    filled = values.mask(values.isna(), values.median(), axis=1).to_numpy()
    profiles = whiten(standardise(normal_scores(filled)), WHITENING).astype(float)
    loadings, sizes, _ = np.linalg.svd(profiles, full_matrices=False)
    loadings = (loadings * sizes)[:, : min(MOST_COMPONENTS, 2 * len(values) // 3)]
    rounded = np.rint(127 * loadings / np.abs(loadings).max(axis=1, keepdims=True))
    return AtlasBlock(
        study, tuple(gene_table().symbols[gene] for gene in genes), rounded.astype("i1")
    )


if __name__ == "__main__":
    blocks = [
        block_of(study, values)
        for study, stem in zip(STUDIES, STEMS, strict=True)
        for values in sets_of_samples(Path(sys.argv[1]), stem)
    ]
    save_atlas(blocks)
    for block in blocks:
        print(block.study, "{} genes × {} components".format(*block.rows.shape))
