"""Find and test the proteins that one group of a question has, and another lacks."""

from functools import cache

import numpy as np
import pandas as pd
from scipy import special

from bngc_dash.method.models.detection import (
    DetectionCurve,
    Seen,
    absence_p_values,
    detection_curve,
)
from bngc_dash.method.models.inference import SMALLEST_P
from bngc_dash.samples.design import ANY, Design
from bngc_dash.samples.effects import Tests, any_of

# A group lacks a protein if under this share of its samples have it.
_LACKS = 1 / 3
# Samples were detected together if they share this much of their gaps, and have this many.
_SHARED_GAPS, _MANY_GAPS = 0.9, 100


def with_absences(design: Design, values: np.ndarray, tests: Tests) -> Tests:
    """Add to the tests of proteins × samples the evidence of how often each was detected."""
    if not design.levels or not np.isnan(values).any():
        return tests
    groups, members = _sightings(design, values), list(design.groups.values())

    @cache
    def curve(group: int) -> DetectionCurve:
        return detection_curve(groups[group])

    tests, lacking = dict(tests), np.zeros(len(values), bool)
    for term, pair in zip(design.effect_terms, design.compared_groups, strict=True):
        gaps = [np.isnan(values[:, members[group]]) for group in pair]
        if _is_one_plex(*gaps) or _is_one_plex(*gaps[::-1]):
            continue
        found = tests[term] = {name: measure.copy() for name, measure in tests[term].items()}
        for sign, (has, lacks) in (1, pair), (-1, pair[::-1]):
            there, here = groups[has], groups[lacks]
            rows = (here.counts < _LACKS * here.size) & (there.counts >= there.size / 2)
            if rows.any():
                chance = absence_p_values(
                    there.only(rows), here.only(rows), (curve(has), curve(lacks))
                )
                _join(found, rows, sign * -special.ndtri(np.minimum(chance, 0.5)))
                lacking |= rows
    if ANY in tests:
        each = any_of([tests[term]["p_value"] for term in design.effect_terms])
        whole = np.where(lacking, any_of([each, tests[ANY]["p_value"]]), tests[ANY]["p_value"])
        tests[ANY] = tests[ANY] | {"p_value": whole}
    return tests


def is_switched(design: Design, gaps: np.ndarray) -> np.ndarray:
    """Mark the proteins that one group never has, and that half of another has, three at least."""
    switched = np.zeros(gaps.shape[1], bool)
    counts = [(~gaps[members]).sum(axis=0) for members in design.groups.values()]
    enough = [max(members.sum() / 2, 3) for members in design.groups.values()]
    for pair in design.compared_groups if design.levels else ():
        for has, lacks in pair, pair[::-1]:
            switched |= (counts[lacks] == 0) & (counts[has] >= enough[has])
    return switched


def absent_table(design: Design, values: pd.DataFrame, max_missing: float) -> pd.DataFrame:
    """List the proteins that one group has and another wholly lacks, the best measured first."""
    groups, measured = design.groups, values.notna().to_numpy()
    names = np.array(list(groups) or [""], dtype=object)
    members = np.array(list(groups.values()) or [np.ones(len(measured), bool)])
    counts, sizes = members.astype(float) @ measured, members.sum(axis=1)
    shares = counts / sizes[:, None]
    best, present = shares.argmax(axis=0), shares.max(axis=0)
    passes = (present > 0) & (1 - present <= max_missing + 1e-9)
    protein, lacking = np.nonzero((counts == 0).T & passes[:, None])
    order = np.lexsort((-sizes[lacking], -present[protein]))
    protein, lacking = protein[order], lacking[order]
    return pd.DataFrame(
        {
            "protein": pd.array(values.columns[protein], "str"),
            "absent_from": pd.array(names[lacking], "str"),
            "absent_samples": sizes[lacking],
            "present_in": pd.array(names[best[protein]], "str"),
            "measured": counts[best[protein], protein].astype(int),
            "present_samples": sizes[best[protein]],
        }
    )


def _is_one_plex(gaps: np.ndarray, others: np.ndarray) -> bool:
    """Say whether a group's gaps, as proteins × samples, are those of a single multiplexed run.

    Its samples then lack the same many proteins, and have many that `others` lack. That is one
    observation of which proteins can be detected, however many samples it holds.
    """
    shared, some = gaps.all(axis=1), gaps.any(axis=1)
    only_here = ~some & others.any(axis=1)
    is_alike = shared.sum() >= _SHARED_GAPS * some.sum()
    return is_alike and min(shared.sum(), only_here.sum()) >= _MANY_GAPS


def _sightings(design: Design, values: np.ndarray) -> list[Seen]:
    """Say how each group saw each protein. The repeats of one subject count once."""
    measured, filled = ~np.isnan(values), np.nan_to_num(values)
    means = filled.sum(axis=1)[measured.any(axis=1)] / measured.sum(axis=1)[measured.any(axis=1)]
    groups = []
    for members in design.groups.values():
        seen, subjects = measured[:, members], design.subjects[members]
        units = (subjects[:, None] == np.unique(subjects)).astype(np.float32)
        mean = filled[:, members].sum(axis=1) / np.maximum(seen.sum(axis=1), 1)
        brightness = (mean - means.mean()) / (means.std() or 1)
        groups.append(Seen((seen @ units > 0).sum(axis=1), units.shape[1], brightness))
    return groups


def _join(found: dict[str, np.ndarray], rows: np.ndarray, of_counts: np.ndarray) -> None:
    """Join the z-scores of detection with those of the values, where there are any to compare."""
    of_values = np.sign(found["estimate"][rows]) * -special.ndtri(found["p_value"][rows] / 2)
    joined = np.where(np.isnan(of_values), of_counts, (of_values + of_counts) / np.sqrt(2))
    found["statistic"][rows] = joined
    found["p_value"][rows] = (2 * special.ndtr(-np.abs(joined))).clip(SMALLEST_P)
