"""Declare the question that a user puts to a study, such as “what changes with treatment?”."""

import json
from collections.abc import Mapping
from dataclasses import dataclass, replace
from itertools import starmap
from typing import Any, Self

from bngc_dash.support.errors import InputError
from bngc_dash.support.options import Options, option

SURVIVAL, PLAIN = "survival", "plain"


@dataclass(frozen=True)
class Question(Options):
    """A question names the sample columns that it is about. With no `test`, nothing is asked."""

    heading = "the question (never refits the network)"

    test: str | None = option(
        None,
        "The sample column to test every protein, cluster and theme against, or “survival”.",
        noun="column to test",
        metavar="COLUMN",
        redoes="nothing",
    )
    baseline: str | None = option(
        None,
        "The group that the others are compared with. By default a control, or else the first.",
        metavar="LEVEL",
        redoes="nothing",
    )
    order: tuple[str, ...] = option(
        (),
        "The groups to compare, in their order. Any that is not named is left out.",
        count="+",
        noun="groups in order",
        metavar="LEVEL",
        redoes="nothing",
    )
    covariates: tuple[str, ...] = option(
        (),
        "Columns to allow for in the test. Unlike --adjust, they leave the network as it is.",
        count="+",
        metavar="COLUMN",
        redoes="nothing",
    )
    subject: str | None = option(
        None,
        "The column of the patient or animal, if some were measured more than once.",
        metavar="COLUMN",
        redoes="nothing",
    )
    by: str | None = option(
        None,
        "A column of groups to give the effect within, and to test it for a difference between.",
        noun="column to split by",
        metavar="COLUMN",
        redoes="nothing",
    )
    statistics: str = option(
        "auto",
        "Automatic measures effects against the unchanged majority of proteins, and tests those "
        "that a group lacks. Plain is limma's defaults, on the values as they are.",
        choices={"auto": "Automatic", PLAIN: "Plain"},
        redoes="nothing",
    )
    min_change: float | None = option(
        None,
        "Call only the proteins that change by more than this, on the log2 scale.",
        type=float,
        noun="least change",
        metavar="LOG2",
        redoes="nothing",
    )
    pool: tuple[str, ...] = option(
        (),
        "Groups to join under one name for this question, as in ALS=sporadic,familial.",
        count="+",
        noun="groups to pool",
        metavar="NAME=GROUP,GROUP",
        redoes="nothing",
    )

    def __post_init__(self) -> None:
        # In Python, it is natural to give a dose or a time as a number.
        object.__setattr__(self, "baseline", _as_text(self.baseline))
        if isinstance(self.order, list | tuple):
            object.__setattr__(self, "order", tuple(map(_as_text, self.order)))
        if isinstance(self.pool, Mapping):
            object.__setattr__(self, "pool", tuple(starmap(_pool_text, self.pool.items())))
        super().__post_init__()
        for name, _, groups in (text.partition("=") for text in self.pool):
            if not name.strip() or not groups.strip(", "):
                raise InputError("Give a pool its name and groups, as in ALS=sporadic,familial.")

    @property
    def is_plain(self) -> bool:
        return self.statistics == PLAIN

    def revised(self, changes: Mapping[str, Any]) -> Self:
        """Apply the changes. A new tested column drops the choices that were about the old one."""
        if "test" in changes and changes["test"] is None:
            return type(self)(**changes)
        if changes.get("test", self.test) != self.test:
            return replace(replace(self, baseline=None, order=(), pool=()), **changes)
        if self.pool and tuple(changes.get("pool", self.pool) or ()) != self.pool:
            return replace(replace(self, baseline=None, order=()), **changes)
        if changes.get("order"):
            return replace(replace(self, baseline=None), **changes)
        return replace(self, **changes)


def question_text(question: Question) -> str:
    """Write a question as JSON, for a URL or a form."""
    return json.dumps(question.changed(), separators=(",", ":"), ensure_ascii=False)


def question_in(text: Any) -> Question | None:
    """Read what `question_text` wrote. Anything else gives None."""
    try:
        return Question(**json.loads(text))
    except (TypeError, ValueError, RecursionError, InputError):
        return None


def _pool_text(name: Any, groups: Any) -> str:
    listed = groups if isinstance(groups, list | tuple) else [groups]
    return f"{name}={','.join(str(_as_text(group)) for group in listed)}"


def _as_text(level: Any) -> Any:
    return f"{level:.15g}" if isinstance(level, int | float) else level
