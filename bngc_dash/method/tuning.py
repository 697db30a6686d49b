"""Choose the method's settings that depend on the size or the structure of the data."""

from dataclasses import dataclass

import numpy as np

from bngc_dash.support.sizes import FEW_SAMPLES, MIN_SAMPLES, PANEL_PROTEINS

# With the protein itself, these fill a whole number of vectors for the sampler.
CANDIDATES = 63
WHITENING = 0.2  # the power that `correlation.whiten` is given
# The paper's regressions cost p³, which is a minute here and an hour for a proteome.
MOST_UNSCREENED = 2_000
ATLAS_SAMPLES = 60  # the atlas counts as this many more samples of a small study
FEWEST_MATCHED = PANEL_PROTEINS

WEIGHTS = ("published", "blocks", "overlapping")  # each has its function in weights.py
# A saved network may have one of these. None is ever fitted.
RETIRED_WEIGHTS = ("sharpened", "plain blocks", "dense overlapping")


@dataclass(frozen=True)
class Tuning:
    """A tuning says how a network is fitted and clustered. The defaults are the paper's.

    A saved analysis keeps its own, so that its methods text stays true in any release.
    """

    weights: str = "published"
    candidates: int = 0  # how many others each protein is regressed on; 0 for all
    levelling: float = 0.0  # the power of the whitening, under its key in saved analyses
    power: float = 1.0  # of the weights: a higher one quiets the many faint ties
    # Of diffusion: more favour broad structure. With none, the eigengap gives the dimension.
    steps: float = 0.0
    default_lambda: float = 0.5
    inner_share: float = 0.0  # of its strength, which a protein must have in its cluster to stay
    least_membership: float = 0.0  # the median that every major cluster must reach
    listed_ties: int = 0  # how many of the strongest are listed as edges, however improbable


def published_tuning(p: int) -> Tuning:
    """Return the paper's settings. Its regressions are screened only where they must be."""
    return Tuning(candidates=0 if p <= MOST_UNSCREENED else CANDIDATES)


def auto_tuning(p: int, separate: bool) -> Tuning:
    """Return the automatic settings for p proteins, in separate blocks or overlapping groups."""
    candidates = min(CANDIDATES, p - 1)
    if separate:
        return Tuning(
            "blocks", candidates, levelling=WHITENING, steps=_between(p, {20: 5, 200: 20})
        )
    return Tuning(
        "overlapping",
        candidates,
        levelling=WHITENING,
        power=_between(p, {200: 1, 3_000: 1.5}),
        steps=_between(p, {200: 2.6, 3_000: 9}),
        default_lambda=2.0,
        inner_share=_between(p, {200: 0.2, 3_000: 0.3}),
        least_membership=0.4,
        # Among many proteins neighbours stand in for each other, so few pairs are probable alone.
        listed_ties=round(p * _between(p, {500: 0, 1_000: 1})),
    )


def atlas_share(n: int, matched: int, forced: bool = False) -> float:
    """Return the atlas's share of the correlations, for n samples and the proteins that it knows.

    Unless it is `forced`, it fades out towards a panel, and towards a study that can stand alone.
    """
    fade = _between(n, {25: 1, FEW_SAMPLES: 0})
    fade *= _between(max(matched, 1), {FEWEST_MATCHED: 0, 2 * FEWEST_MATCHED: 1})
    worth = ATLAS_SAMPLES * (matched >= 20 if forced else fade)
    return 1.0 if worth and n < MIN_SAMPLES else round(worth / (worth + n), 3)


def _between(p: int, values: dict[int, float]) -> float:
    """Interpolate the `values` at p, on a line in log p, which is level beyond their ends."""
    return round(float(np.interp(np.log(p), np.log(list(values)), list(values.values()))), 3)
