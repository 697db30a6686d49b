"""Fold the many overlapping sets that respond into a few families, each under its plainest name."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from bngc_dash.method.models.sets import Sets
from bngc_dash.results.findings.naming import Names

LEADING = 1.0  # the excess from which a protein carries its sets
# A set is spent once this share of its enrichment is left without the better sets' proteins.
_LEFT = 0.55
# A set may name a family if it has this share of the best one's enrichment, and is this like it.
_NEARLY, _ALIKE = 0.55, 0.45
_LOUDEST = 4  # a larger excess counts no more, or two proteins would lead every set that has them
_LARGE_COMPLEX = 12
_OFTEN = 0.15  # a protein in this share of the like sets belongs to their family
_FOLDED = 0.5  # the share of a set's response that a family must explain


class Family(NamedTuple):
    """A family is the gene sets that respond through the same proteins."""

    named: int  # the set that names it
    enrichment: float  # of its best set, without the proteins of the families before it
    strength: float  # the same, raised if those that respond do so strongly
    explained: np.ndarray  # marks the proteins that it accounts for


def families(
    sets: Sets, indices: np.ndarray, excess: np.ndarray, least: np.ndarray, names: Names
) -> Iterator[Family]:
    """Yield the families among these sets, the best first.

    `indices` are the sets' in the catalog. `excess` is positive for the proteins that go the wanted
    way, and `least` is the enrichment that each set needs.
    """
    left = np.minimum(excess, _LOUDEST)
    now = sets.enrichment_without_best(left)
    plainness, needed = names.plainness[indices], np.maximum(_LEFT * now, least)
    is_machine = names.is_complex[indices]
    rated = ~is_machine & (now > least)
    machinery = _machinery(sets.only(rated), sets.only(is_machine), left)
    # A process may fairly be named for what a machine does, unless there is nothing else to it.
    from_share = np.where(names.is_pathway[indices[rated]], 0.25, 0.9)
    plainness[rated] *= np.clip((1 - machinery) / (1 - from_share), 0.3, 1) ** 1.5
    is_open = now > least
    while (nameable := is_open & (plainness > 0)).any():
        strength = now * _intensity(sets, np.where(left > 0, excess, 0))
        best = int(np.argmax(np.where(nameable, strength * plainness**0.7, -np.inf)))
        likeness = _likeness(sets, best, left)
        alike = is_open & (likeness >= _ALIKE)
        alike[best] = True
        near = np.flatnonzero(alike & (now >= min(_NEARLY * now[best], now[best])))
        typical = names.typicality(indices[near].tolist(), indices[alike].tolist())
        fit = np.abs(now[near]) * likeness[near] * names.breadth[indices[near]]
        named = int(near[np.argmax(plainness[near] * np.sqrt(fit * typical))])
        often = sets.members[alike].sum(axis=0) >= _OFTEN * alike.sum()
        explained = often & (excess > LEADING)
        for own in map(sets.proteins, (best, named)):
            explained[own] = excess[own] > 0
        yield Family(named, now[best], strength[best], explained)
        left[explained] = np.minimum(left[explained], 0)
        now = sets.enrichment_without_best(left)
        is_open &= ~alike & (now > needed)


def folded_under(sets: Sets, excess: np.ndarray, explained: Sequence[np.ndarray]) -> np.ndarray:
    """Return for each set which of these groups of proteins explains most of it, or else -1."""
    response = excess.clip(0, _LOUDEST) ** 2
    shares = [sets.votes @ (response * own) for own in explained]
    return np.argmax([_FOLDED * (sets.votes @ response), *shares], axis=0) - 1


def _intensity(sets: Sets, excess: np.ndarray) -> np.ndarray:
    """Favour, mildly, a set that holds the strongest proteins over a broad one that only leans."""
    cubic_mean = np.cbrt(sets.means(excess.clip(0, 2 * _LOUDEST) ** 3))
    return np.cbrt(cubic_mean / 2)


def _machinery(pathways: Sets, complexes: Sets, excess: np.ndarray) -> np.ndarray:
    """Return the share of each pathway's response that is one large complex, which it lists whole.

    Pathways list the machines that they use, so dozens of them are little but the proteasome.
    """
    machines = complexes.only(complexes.sizes >= _LARGE_COMPLEX)
    response, inside = np.maximum(excess, 0), machines.members.T.astype(float)
    is_listed = (pathways.votes @ inside).toarray() >= 0.7 * machines.sizes
    shares = (pathways.votes.multiply(response) @ inside).toarray() * is_listed
    return shares.max(axis=1, initial=0) / (pathways.votes @ response).clip(1e-9)


def _likeness(sets: Sets, one: int, excess: np.ndarray) -> np.ndarray:
    """Return the cosine between one set and each, over proteins weighted by their response."""
    weights, inside = np.maximum(excess, 0) ** 2, np.zeros(len(excess))
    inside[sets.proteins(one)] = 1
    totals = sets.votes @ weights
    return sets.votes @ (weights * inside) / np.sqrt(totals * totals[one]).clip(1e-12)
