"""Join several groups of the tested column into one, for a single question."""

from collections.abc import Sequence
from dataclasses import dataclass

from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.support.errors import InputError
from bngc_dash.support.wording import quote


@dataclass(frozen=True)
class Pool:
    name: str
    groups: tuple[str, ...]

    def __str__(self) -> str:
        return f"{self.name}={','.join(self.groups)}"


def read_pools(texts: Sequence[str], column: Column) -> tuple[Pool, ...]:
    """Read texts such as “ALS=sporadic,familial”, and spell the groups as the column does."""
    pools: dict[str, list[str]] = {}
    for text in texts:
        name, _, listed = text.partition("=")
        pools.setdefault(name.strip(), []).extend(_groups_in(listed, column))
    owners: dict[str, str] = {}
    for name, groups in pools.items():
        for group in groups:
            if owners.setdefault(group, name) != name:
                raise InputError(f"The group {quote(group)} is in two pools. Put it in only one.")
    if taken := [name for name in pools if name in column.levels and name not in owners]:
        raise InputError(
            f"{quote(column.name)} has a group called {quote(taken[0])} already. Add it to the "
            "pool, or give the pool another name."
        )
    return tuple(Pool(name, tuple(dict.fromkeys(groups))) for name, groups in pools.items())


def pool_of(group: str, pools: Sequence[Pool]) -> str:
    """Return the name of the pool that a group is in, or else its own."""
    return next((pool.name for pool in pools if group in pool.groups), group)


def pooled(column: Column, pools: Sequence[Pool]) -> Column:
    """Return the column with each pool in the place of its first group."""
    return column.renamed({level: pool_of(level, pools) for level in column.levels})


def _groups_in(listed: str, column: Column) -> list[str]:
    """Cut the list at its commas, but for those inside a group's own name."""
    groups, pieces = [], listed.split(",")
    known = {level.casefold() for level in column.levels}
    while pieces:
        starts = [",".join(pieces[:size]).strip() for size in range(1, len(pieces) + 1)]
        size = max((k + 1 for k, name in enumerate(starts) if name.casefold() in known), default=1)
        if starts[size - 1]:
            groups.append(column.level_called(starts[size - 1]))
        pieces = pieces[size:]
    return groups
