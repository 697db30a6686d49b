"""Fit a question's model to many proteins or scores at once, and tabulate the effects."""

from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import pandas as pd
from scipy import stats

from bngc_dash.method.models.cox import fit_cox
from bngc_dash.method.models.inference import Slopes, f_test, t_test
from bngc_dash.method.models.linear import fit_linear
from bngc_dash.method.models.mixed import fit_mixed
from bngc_dash.samples.design import ANY, Design
from bngc_dash.support.threads import one_blas_thread

MEASURES = ("estimate", "low", "high", "statistic", "p_value", "q_value")


@dataclass(frozen=True, eq=False)
class Effects:
    """This holds a table for each term, with a row for each protein, cluster or theme."""

    design: Design
    tables: dict[str, pd.DataFrame]
    _ranked: dict[str, pd.DataFrame] = field(default_factory=dict, repr=False)

    def ranked(self, term: str) -> pd.DataFrame:
        """Return one term's tests, the strongest first.

        A test of several effects at once has no size, so it is shown with that of the clearest
        one. The column `term` says whose size each row has.
        """
        if term not in self._ranked:
            table = self.tables[term].assign(term=term)
            if len(self.design.joint_terms.get(term, ())) > 1:
                terms, sizes = self.design.effect_terms, list(MEASURES[:3])
                each = np.array([self.tables[one][[*sizes, "statistic"]] for one in terms])
                clearest = np.nan_to_num(np.abs(each[:, :, 3])).argmax(axis=0)
                table[sizes] = each[clearest, np.arange(len(table)), :3]
                table["term"] = np.array(terms, dtype=object)[clearest]
            self._ranked[term] = table.dropna(subset="p_value").sort_values(
                "p_value", kind="stable"
            )
        return self._ranked[term]


@one_blas_thread()
def effects_of(
    design: Design, values: np.ndarray, names: Sequence[object] | pd.Index, moderate: bool = False
) -> Effects:
    """Test each row of `values`, which has a column for each of the design's samples.

    Gaps are NaN. The q-values are taken within each term.
    """
    samples, index = (~np.isnan(values)).sum(axis=1), pd.Index(names)
    tables = {}
    for term, found in _tests(design, values, moderate).items():
        found["q_value"] = q_values(found["p_value"])
        blank = np.full(len(index), np.nan)
        measures = {name: found.get(name, blank) for name in MEASURES}
        tables[term] = pd.DataFrame(measures | {"samples": samples}, index)
    return Effects(design, {term: tables[term] for term in design.terms})


def q_values(p_values: np.ndarray) -> np.ndarray:
    """Apply Benjamini and Hochberg's correction to the p-values that are not NaN."""
    tested, corrected = ~np.isnan(p_values), np.full(len(p_values), np.nan)
    if tested.any():
        corrected[tested] = stats.false_discovery_control(p_values[tested].clip(0, 1))
    return corrected


def _tests(design: Design, values: np.ndarray, moderate: bool) -> dict[str, dict[str, np.ndarray]]:
    if (outcome := design.outcome) is None:
        return _each_term(design, _slopes(design, values, moderate))
    fit = fit_cox(values, outcome.time, outcome.event, design.nuisance, design.parts)
    tests = _each_term(design, fit.slopes)
    # A slope that runs off has a direction and a test, but no size.
    for term, side in zip(design.effect_terms, fit.unbounded.T, strict=True):
        for name in ("estimate", "statistic"):
            tests[term][name] = np.where(side == 0, tests[term][name], np.copysign(np.inf, side))
    whole = tests[ANY if design.by else design.effect_terms[0]]
    whole["p_value"] = np.where(np.isnan(fit.ratio_p), whole["p_value"], fit.ratio_p)
    return tests


def _slopes(design: Design, values: np.ndarray, moderate: bool) -> Slopes:
    tested = len(design.comparisons)
    if design.model == "mixed":
        return fit_mixed(values, design.matrix, tested, design.subjects)
    blocks = design.subjects if design.model == "blocked" else None
    return fit_linear(values, design.matrix, tested, blocks, moderate)


def _each_term(design: Design, slopes: Slopes) -> dict[str, dict[str, np.ndarray]]:
    tests = {term: t_test(slopes, j) for j, term in enumerate(design.effect_terms)}
    for term, contrasts in design.joint_terms.items():
        one = len(contrasts) == 1
        tests[term] = t_test(slopes.combined(contrasts), 0) if one else f_test(slopes, contrasts)
    return tests
