"""Decide which sets may name a cluster, and which of those tells a biologist most.

These rules choose among sets that are already significant, and change no p-value or q-value.
"""

import re
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

import numpy as np
import pandas as pd

from bngc_dash.reference.credits import CELL_TYPES, CHROMOSOMES, LIBRARIES

FEWEST_HITS = 3
# The shares of a cluster that it takes to name it.
FAIR_SHARE, CHROMOSOME_SHARE = 0.25, 0.4
# Any few genes are together in dozens of a library's sets, so it takes more hits than the fewest,
# unless they are a good part of the set.
_PROCESS_HITS, _ENOUGH_HITS, _PART_OF_SET = 4, 6, 0.25
_ENOUGH_IN_FAMILY = 8
# A set that is barely significant seldom fits, unless it is a complex or as narrow as one.
STRONG, _NARROW = 0.01, 30
_BROADEST_PROCESS, _LONGEST_NAME = 700, 75  # genes, and letters

# A complex or a place makes a better name than a process, and that than a step of a pathway.
_WEIGHTS = {"hallmark": 0.85, "go-bp": 0.8, "reactome": 0.75, "wikipathways": 0.7}
_KINDS = {LIBRARIES[key].title: weight for key, weight in _WEIGHTS.items()}
_VARIANT = re.compile(r"(?:, [^,]+ variant|,? variant [^,]+)$")
# The words of an ontology's upper levels, and of settings that few studies are in.
_VAGUE = re.compile(
    r"organell|(?<![a-z])(?:intra)?cellular (?!respiration)|subcompartment|containing complex"
    r"|^(?:positive |negative )?regulation of|establishment of|microbody|involved in"
    r"|encapsulating|lytic vacuol|vacuolar (?!proton)|supramolecular|compound|derivative"
    r"|allograft|storage granule|^(?:transferase|catalytic) complex"
    r"|chromosomal region|^nuclear body|^(?:plasma )?membrane protein complex"
    # These take in so much, such as the ribosome, that they would turn up in any tissue.
    r"|^(?:synapse|anchoring junction|plasma membrane region|vesicle membrane)$| in \w+ cells$",
)
# What happens to an embryo, an organ or an animal, and cannot be read from one tissue's proteins.
_OF_WHOLE_BODIES = re.compile(
    r"development|morphogenesis|(?:derm|tissue|pattern|axis) (?:formation|specification)|behavior"
    r"|organism|pregnancy|perception|cachexia|therapy|differentiation"
    r"|robo receptor|robos|axon guidance"
    r"|^response to (?!.*(?:interferon|virus|unfolded|reticulum|hypoxia))",
)


def short_name(title: str) -> str:
    """Drop a complex's variant: "Exocyst, EXOC6 variant" claims more than abundances can show."""
    return _VARIANT.sub("", title) if "variant" in title else title


class Demands(NamedTuple):
    """The demands are what each set needs in order to name a cluster."""

    hits: np.ndarray
    share: np.ndarray  # of the cluster
    q_value: np.ndarray
    # The genes of one family share annotations, peptides and often a locus, which proves little.
    hits_in_one_family: np.ndarray


def demands(names: Sequence[str], sets: pd.DataFrame) -> Demands:
    """Work out what each set needs. The user's own and the 12 pathways need the least."""
    built_in = sets["built_in"].to_numpy(bool)
    sizes, listed = sets["size"].to_numpy(), sets["listed"].to_numpy(int)
    process, chromosomal = built_in & sets["library"].isin(_KINDS).to_numpy(), is_chromosomal(sets)
    hits = np.clip(
        _PART_OF_SET * sizes, np.where(process, _PROCESS_HITS, FEWEST_HITS), _ENOUGH_HITS
    )
    hits[~built_in | chromosomal] = FEWEST_HITS
    unfit = sets["of_disease"].to_numpy(bool) | np.array([*map(_is_unfit, names)], bool)
    hits[(built_in & unfit) | (process & (listed > _BROADEST_PROCESS))] = np.inf
    marker = (sets["library"] == LIBRARIES[CELL_TYPES].title).to_numpy()
    in_family = np.minimum(_PART_OF_SET * listed, _ENOUGH_IN_FAMILY)
    return Demands(
        hits,
        np.where(chromosomal, CHROMOSOME_SHARE, FAIR_SHARE),
        np.where(process | chromosomal | (built_in & (sizes > _NARROW)), STRONG, 1),
        np.select([process | chromosomal, built_in & ~marker], [np.inf, in_family], 0),
    )


def _is_unfit(name: str) -> bool:
    too_long = len(name) > _LONGEST_NAME
    return too_long or _is_vague(name) or bool(_OF_WHOLE_BODIES.search(name.lower()))


@lru_cache(65_536)
def _is_vague(name: str) -> bool:
    return bool(_VAGUE.search(name.lower()))  # several times as fast as ignoring case


def is_chromosomal(sets: pd.DataFrame) -> np.ndarray:
    """Return which sets are chromosomes, or their arms or bands."""
    return (sets["library"] == LIBRARIES[CHROMOSOMES].title).to_numpy()


def suitability(names: Sequence[str], sets: pd.DataFrame) -> np.ndarray:
    """Rate each set as a name, from 0 to 1, whatever the cluster.

    Short, specific names that are not about a disease rate best. Users' own sets all get 1.
    """
    brief = np.interp([len(name) for name in names], [25, 45, 80], [1, 0.78, 0.45])
    narrow = np.interp(np.log10(sets["listed"].to_numpy(float)), [1.5, 3.3], [1, 0.85])
    kind = np.array([_KINDS.get(library, 1) for library in sets["library"].tolist()])
    plain = np.where([*map(_is_vague, names)], 0.55, 1)
    healthy = np.where(sets["of_disease"], 0.5, 1)
    return np.where(sets["built_in"], brief * narrow * kind * plain * healthy, 1)


def likeness(hits: np.ndarray, set_sizes: np.ndarray, cluster_sizes: np.ndarray) -> np.ndarray:
    """Rate how closely a set and a cluster coincide, so that a narrow set can beat a broad one.

    This is Dice's overlap, softened. The first hit is not counted, so that pairs weigh little.
    """
    return (2 * np.maximum(hits - 1, 0.5) / (set_sizes + cluster_sizes)) ** 0.25
