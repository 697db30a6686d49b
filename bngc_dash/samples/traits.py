"""Test each cluster's score against each sample column in turn, as an overview."""

import math
from collections.abc import Iterable

import numpy as np
import pandas as pd
from scipy import special, stats

from bngc_dash.preparing.annotations.columns import Column
from bngc_dash.preparing.annotations.subjects import one_for_each_subject
from bngc_dash.samples.effects import q_values
from bngc_dash.samples.rank_nulls import FEW, rank_p_values

COLUMNS = {
    "cluster": int,
    "annotation": "str",
    "test": "str",
    "direction": "str",
    "samples": int,
    "statistic": float,
    "p_value": float,
    "q_value": float,
    "effect": float,
    "hazard_ratio": float,
    "hazard_low": float,
    "hazard_high": float,
}


def rank_tests(
    scores: pd.DataFrame,
    columns: Iterable[Column],
    lost_freedom: int = 0,
    subjects: np.ndarray | None = None,
) -> list[pd.DataFrame]:
    """Return a table of tests for each usable column.

    A column that never changes within the `subjects` is tested on each subject's mean score.
    """
    tables = []
    # Adjusted scores vary in fewer directions, so chance differences between groups are larger.
    freedom = 1 - lost_freedom / (len(scores) - 1)
    ranked: dict[tuple[int, bytes], np.ndarray] = {}
    for whole in [] if scores.empty else columns:
        firsts, values = one_for_each_subject(scores.to_numpy(), whole.values, subjects)
        column = whole if len(firsts) == len(scores) else whole.among(firsts)
        if not (rows := column.testable).any():
            continue
        if (key := (len(firsts), firsts[rows].tobytes())) not in ranked:
            ranked[key] = _unit_ranks(values[rows])
        test = _trend if column.type == "numbers" else _difference
        found = test(ranked[key], column, rows, freedom)
        about = {"cluster": scores.columns, "annotation": column.name, "samples": rows.sum()}
        tables.append(pd.DataFrame(about | found))
    return tables


def associations(tests: list[pd.DataFrame]) -> pd.DataFrame:
    """Join the columns' tables, best first. Each column's q-values are its own."""
    tests = [table.assign(q_value=q_values(table["p_value"].to_numpy())) for table in tests]
    table = pd.concat(tests or [pd.DataFrame()]).reindex(columns=list(COLUMNS))
    table = table.dropna(subset="p_value").astype(COLUMNS)
    return table.sort_values("p_value", kind="stable", ignore_index=True)


def _unit_ranks(values: np.ndarray) -> np.ndarray:
    centred = stats.rankdata(values, axis=0) - (len(values) + 1) / 2
    with np.errstate(invalid="ignore"):  # a score that never varies gets no test
        return centred / np.linalg.norm(centred, axis=0)


def _trend(ranks: np.ndarray, column: Column, rows: np.ndarray, freedom: float) -> dict:
    rho, n = (_unit_ranks(column.values[rows]) @ ranks).clip(-1, 1), len(ranks)
    if n <= FEW:
        sizes = np.unique(column.values[rows], return_counts=True)[1]
        p_value = rank_p_values(rho**2 * freedom, tuple(sizes.tolist()), ordered=True)
    else:
        p_value = special.betainc(max((n - 1) * freedom - 1, 1) / 2, 0.5, 1 - rho**2)
        p_value = np.maximum(p_value, 2 * math.exp(-math.lgamma(n + 1)))  # the least possible
    return {
        "test": "Spearman",
        "direction": np.where(rho > 0, "rises with it", "falls with it"),
        "statistic": rho,
        "p_value": p_value,
        "effect": rho,
    }


def _difference(ranks: np.ndarray, column: Column, rows: np.ndarray, freedom: float) -> dict:
    """Test each score for a difference between the column's groups, by Kruskal and Wallis.

    The effect is the root of the share of the ranks' variance that lies between the groups.
    """
    codes, group, sizes = np.unique(column.values[rows], return_inverse=True, return_counts=True)
    means = (group == np.arange(len(codes))[:, None]) @ ranks / sizes[:, None]
    share, highest = sizes @ means**2, means.argmax(axis=0)
    statistic = (len(ranks) - 1) * share
    if len(ranks) <= FEW:
        p_value = rank_p_values(share * freedom, tuple(sizes.tolist()), ordered=False)
    else:
        p_value = special.chdtrc(len(codes) - 1, statistic * freedom)
    names = np.array([f"highest in {column.levels[int(code)]}" for code in codes], dtype=object)
    return {
        "test": "Kruskal-Wallis",
        "direction": names[highest],
        "statistic": statistic,
        "p_value": p_value,
        "effect": np.sqrt(share) * np.where((highest == 0) & (len(codes) == 2), -1, 1),
    }
