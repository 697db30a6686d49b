"""Look up which model organisms have an accession or a symbol, without loading their genes."""

from collections.abc import Iterable, Mapping, Sequence
from typing import Literal

import numpy as np

from bngc_dash.reference.genes import ANNOTATION
from bngc_dash.reference.organisms import MODEL_ORGANISMS, Organism

Kind = Literal["accessions", "symbols"]


def known_to(names: Sequence[str], kind: Kind) -> dict[Organism, np.ndarray]:
    """Return for each model organism which of the names it has, in any letter case."""
    keys, found = _keys(names), {}
    with np.load(ANNOTATION / f"{kind}.npz") as stored:
        for organism in MODEL_ORGANISMS:
            own = np.cumsum(stored[organism.key])
            found[organism] = np.searchsorted(own, keys) < np.searchsorted(own, keys, "right")
    return found


def save_index(kind: Kind, names: Mapping[Organism, Iterable[str]]) -> None:
    """Write each organism's names as the steps between their sorted numbers, which pack well."""
    steps = {o.key: np.diff(np.unique(_keys(own)), prepend=0) for o, own in names.items()}
    np.savez_compressed(ANNOTATION / kind, allow_pickle=False, **steps)


def _keys(names: Iterable[str]) -> np.ndarray:
    """Read each name's last twelve letters and digits as a number in base 36."""
    plain = (name.encode("ascii", "ignore").translate(None, _PUNCTUATION) for name in names)
    return np.array([int(name[-12:] or b"0", 36) for name in plain], np.int64)


_PUNCTUATION = bytes(code for code in range(128) if not chr(code).isalnum())
