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
_LOUDEST = 4  # a larger excess makes sets no more alike, or ubiquitin would join them all
_FOLDED = 0.5  # the share of a set's response that a family must explain


class Family(NamedTuple):
    """Sets that respond through the same proteins."""

    named: int  # the set that names it
    enrichment: float  # of its best set, without the proteins of the families before it
    explained: np.ndarray  # marks those proteins


def families(
    sets: Sets, indices: np.ndarray, excess: np.ndarray, least: np.ndarray, names: Names
) -> Iterator[Family]:
    """Yield the families among these sets, the best first.

    `indices` are the sets' in the catalog. `excess` is positive for the proteins that go the wanted
    way, and `least` is the enrichment that each set needs.
    """
    now, left = sets.enrichment_without_best(excess), excess.copy()
    plainness, needed = names.plainness[indices], np.maximum(_LEFT * now, least)
    is_open = now > least
    while (nameable := is_open & (plainness > 0)).any():
        best = int(np.argmax(np.where(nameable, now * plainness**0.5, -np.inf)))
        alike = is_open & (_likeness(sets, best, left) >= _ALIKE)
        alike[best] = True
        near = np.flatnonzero(alike & (now >= min(_NEARLY * now[best], now[best])))
        typical = names.typicality(indices[near].tolist(), indices[alike].tolist())
        named = int(near[np.argmax(plainness[near] * np.sqrt(np.abs(now[near]) * typical))])
        explained = np.zeros(len(excess), bool)
        explained[sets.members[alike].indices] = True
        explained &= excess > LEADING
        explained[sets.proteins(best)] = explained[sets.proteins(named)] = True
        yield Family(named, now[best], explained)
        left[explained] = np.minimum(left[explained], 0)
        now = sets.enrichment_without_best(left)
        is_open &= ~alike & (now > needed)


def folded_under(sets: Sets, excess: np.ndarray, explained: Sequence[np.ndarray]) -> np.ndarray:
    """Return for each set which of these groups of proteins explains most of it, or else -1."""
    response = excess.clip(0, _LOUDEST) ** 2
    shares = [sets.votes @ (response * own) for own in explained]
    return np.argmax([_FOLDED * (sets.votes @ response), *shares], axis=0) - 1


def _likeness(sets: Sets, one: int, excess: np.ndarray) -> np.ndarray:
    """Return the cosine between one set and each, over proteins weighted by their response."""
    weights, inside = excess.clip(0, _LOUDEST) ** 2, np.zeros(len(excess))
    inside[sets.proteins(one)] = 1
    totals = sets.votes @ weights
    return sets.votes @ (weights * inside) / np.sqrt(totals * totals[one]).clip(1e-12)
