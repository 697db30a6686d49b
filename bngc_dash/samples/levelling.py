"""Decide whether a question's effects are measured against the unchanged majority of proteins."""

from dataclasses import dataclass, field
from typing import Literal

import numpy as np

from bngc_dash.method.models.levelling import Model, loading_offsets, shared_shifts, unloaded
from bngc_dash.samples.design import Design
from bngc_dash.support.sizes import PANEL_PROTEINS


@dataclass(frozen=True, eq=False)
class Levelling:
    """A levelling says what was subtracted from each sample in log2, or why nothing was."""

    offsets: np.ndarray
    shifts: dict[str, float] = field(default_factory=dict)  # what that took out of each term
    # The terms in which most proteins move, and so keep their shift.
    without_majority: tuple[str, ...] = ()
    why_not: Literal["", "plain", "panel", "no majority"] = ""
    # The places of the proteins that do not follow the loading, and their offsets.
    own: tuple[np.ndarray, np.ndarray] | None = None

    def levelled(self, values: np.ndarray) -> np.ndarray:
        """Return proteins × samples without their offsets."""
        levelled = np.subtract(values, self.offsets, order="C")
        if self.own:
            rows, offsets = self.own
            levelled[rows] = values[rows] - offsets
        return levelled

    @property
    def applied(self) -> bool:
        return not self.why_not


def levelling_of(design: Design, values: np.ndarray) -> Levelling:
    """Level proteins × samples, unless there is no majority of unchanged proteins to trust."""
    none = np.zeros(values.shape[1])
    if design.question.is_plain:
        return Levelling(none, why_not="plain")
    if len(values) <= PANEL_PROTEINS:
        return Levelling(none, why_not="panel")
    if design.outcome:
        return Levelling(loading_offsets(values))
    terms = np.array(design.effect_terms, dtype=object)
    model = Model(design.matrix, len(terms), design.blocks)
    shared = shared_shifts(values, model)
    kept = shared.moving > 0.5
    if kept.all():
        return Levelling(none, without_majority=tuple(terms), why_not="no majority")
    offsets = shared.offsets - design.tested @ (shared.slopes * kept)
    shifts = dict(zip(terms[~kept], shared.slopes[~kept].tolist(), strict=True))
    offsets -= offsets.mean()
    return Levelling(offsets, shifts, tuple(terms[kept]), own=unloaded(values, offsets, model))
