"""Describe one thing that responds: a pathway, a cluster, or a few proteins."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from propcache.api import cached_property

from bngc_dash.results.findings.folding import LEADING
from bngc_dash.samples.answer import RESPONDS
from bngc_dash.samples.pathways import PathwayAnswer

UP, DOWN, MIXED = "up", "down", "mixed"
SIGNS = {UP: 1, DOWN: -1}
MOST_FINDINGS = 10  # for each term and direction
_MOST_LEADING = 12
_FEWEST_DISSENTERS, _DISSENT = 3, 1 / 3


@dataclass(frozen=True)
class Finding:
    """A finding is one thing that responds to one term of a question."""

    key: str  # short, and the same at every λ unless it is a cluster
    term: str
    direction: str
    name: str
    kind: Literal["pathway", "cluster", "protein"]
    estimate: float  # its members' mean log2 change, or NaN if none has one
    q_value: float
    up: int  # its members that rise at p < 0.05
    down: int
    members: tuple[str, ...]  # as the file names them, the strongest first
    leading: tuple[str, ...]  # the first few, which carry it
    strength: float = 0  # what ranks it: for a pathway, its enrichment
    rank: int = 0  # from 1, within its term and direction; 0 for a set that is no finding
    clusters: tuple[int, ...] = ()  # those that hold its leading proteins, the fullest first
    folded: tuple[str, ...] = ()  # the other sets that respond through it


@dataclass(frozen=True, eq=False)
class Response:
    """A response says how each tested protein changes with one term that has a direction."""

    pathways: PathwayAnswer
    term: str

    @cached_property
    def names(self) -> np.ndarray:
        return self.pathways.proteins.values.columns.to_numpy(object)

    @cached_property
    def excess(self) -> np.ndarray:
        return self.pathways.excess(self.term)

    def measure(self, name: str) -> np.ndarray:
        return self.pathways.proteins.effects.tables[self.term][name].to_numpy()

    @cached_property
    def q_values(self) -> np.ndarray:
        return np.nan_to_num(self.measure("q_value"), nan=1)

    @cached_property
    def moves(self) -> np.ndarray:
        """Return +1 or −1 for each protein that responds and stands out, and else 0."""
        return np.sign(self.excess) * (self.q_values < RESPONDS) * (np.abs(self.excess) > LEADING)

    @cached_property
    def _leans(self) -> np.ndarray:
        return np.sign(self.measure("statistic")) * (self.measure("p_value") < RESPONDS)

    def along(self, direction: str) -> np.ndarray:
        """Return how far each protein stands out in this direction, or if mixed in either."""
        if direction == MIXED:
            return self.pathways.sets.excess(np.abs(self.excess))
        return SIGNS[direction] * self.excess

    def direction_of(self, members: np.ndarray, sign: float) -> str:
        """Return the direction of this sign, unless the members disagree."""
        moves = self.moves[members]
        if disagree((moves > 0).sum(), (moves < 0).sum()):
            return MIXED
        return UP if sign > 0 else DOWN

    def finding(
        self,
        key: str,
        name: str,
        kind: Literal["pathway", "cluster", "protein"],
        members: np.ndarray,
        direction: str,
        estimate: float,
        q_value: float,
        strength: float = 0,
    ) -> Finding:
        """Make the finding of these proteins, which are places among the tested ones."""
        along = (
            np.abs(self.excess[members]) if direction == MIXED else self.along(direction)[members]
        )
        ordered = tuple(self.names[members[np.argsort(-along, kind="stable")]])
        carrying = len(members) if kind == "protein" else (along > LEADING).sum()
        leading = ordered[: np.clip(carrying, 3, _MOST_LEADING)]
        up, down = (int((self._leans[members] == sign).sum()) for sign in (1, -1))
        key = f"{key}.{self.pathways.proteins.design.terms.index(self.term)}"
        measures = float(estimate), float(q_value), up, down
        return Finding(key, self.term, direction, name, kind, *measures, ordered, leading, strength)


def disagree(up: np.ndarray, down: np.ndarray) -> np.ndarray:
    """Say whether the fewer of those that move are too many to be passed over."""
    return np.minimum(up, down) >= np.maximum(_FEWEST_DISSENTERS, _DISSENT * (up + down))
