"""Load the atlas, which says how genes vary together in other proteomes. It has no samples."""

import hashlib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from propcache.api import cached_property

from bngc_dash.support.locations import DATA

FILE = DATA / "atlas.npz"
RELEASE = "1"
_CPTAC = " Data from the Clinical Proteomic Tumor Analysis Consortium (NCI/NIH), under CC BY 4.0."
# Each study, as the methods text names it, and its citation.
STUDIES = {
    "breast cancer (Krug et al. 2020)": f"Krug K et al. Cell 183:1436 (2020).{_CPTAC}",
    "endometrium (Dou et al. 2020)": f"Dou Y et al. Cell 180:729 (2020).{_CPTAC}",
    "ovarian cancer (Zhang et al. 2016)": f"Zhang H et al. Cell 166:755 (2016).{_CPTAC}",
    "colon cancer (Vasaikar et al. 2019)": f"Vasaikar S et al. Cell 177:1035 (2019).{_CPTAC}",
    "brain (Merrihew et al. 2023)": "Merrihew GE et al. Scientific Data 10:206 (2023).",
}


@dataclass(frozen=True, eq=False)
class AtlasBlock:
    """A block is one set of samples. The product of two rows is about their genes' correlation."""

    study: str
    genes: tuple[str, ...]  # approved symbols
    rows: np.ndarray  # int8, each scaled to fill that range

    def profiles(self, genes: Sequence[str]) -> np.ndarray:
        """Return a unit-length row for each gene, or zeros where it was not measured."""
        places = self._index.get_indexer(pd.Index(genes, dtype=object))
        rows = self.rows[places].astype(np.float32)
        rows /= np.linalg.norm(rows, axis=1, keepdims=True)
        rows[places < 0] = 0
        return rows

    @cached_property
    def _index(self) -> pd.Index:
        return pd.Index(self.genes, dtype=object)


@dataclass(frozen=True, eq=False)
class Atlas:
    version: str
    blocks: tuple[AtlasBlock, ...]

    @property
    def studies(self) -> tuple[str, ...]:
        return tuple(dict.fromkeys(block.study for block in self.blocks))


@cache
def atlas_version() -> str:
    """Return the release and the start of the file's checksum, which tells atlases apart."""
    return f"{RELEASE} ({hashlib.sha256(FILE.read_bytes()).hexdigest()[:8]})"


@cache
def load_atlas() -> Atlas:
    with np.load(FILE) as stored:
        blocks = [
            AtlasBlock(study, tuple(str(stored[f"genes_{b}"]).split()), stored[f"rows_{b}"])
            for b, study in enumerate(stored["studies"].tolist())
        ]
    return Atlas(atlas_version(), tuple(blocks))


def save_atlas(blocks: Sequence[AtlasBlock]) -> None:
    arrays = {"studies": np.array([block.study for block in blocks])}
    for b, block in enumerate(blocks):
        arrays |= {f"genes_{b}": np.array(" ".join(block.genes)), f"rows_{b}": block.rows}
    np.savez_compressed(FILE, allow_pickle=False, **arrays)
