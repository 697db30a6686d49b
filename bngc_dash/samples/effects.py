"""Fit a question's model to many proteins or scores at once, and tabulate the effects."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np
import pandas as pd
from scipy import stats

from bngc_dash.method.models.cox import fit_cox
from bngc_dash.method.models.inference import Term, f_test, joint_term, single_term, t_test
from bngc_dash.method.models.linear import blocks, fit_linear
from bngc_dash.method.models.mixed import fit_mixed
from bngc_dash.method.models.moderation import moderated_variances
from bngc_dash.samples.design import ANY, Design
from bngc_dash.support.threads import in_threads, one_blas_thread, spans

MEASURES = ("estimate", "low", "high", "statistic", "p_value", "q_value")
LINEAR_MODELS = ("linear", "blocked")  # whose variances can be moderated
_COX_CELLS = 100_000

Tests = dict[str, dict[str, np.ndarray]]  # for each term, the measures that it has


@dataclass(frozen=True, eq=False)
class Effects:
    """The effects on some proteins or scores: a table for each term, with a row for each."""

    design: Design
    tables: dict[str, pd.DataFrame]
    _ranked: dict[str, pd.DataFrame] = field(default_factory=dict, repr=False)

    def ranked(self, term: str) -> pd.DataFrame:
        """Return one term's tests, the strongest first.

        A test of several effects at once has no size, so it is shown with that of the clearest
        one. The column `term` says whose size each row has, and `sign` which way that goes.
        """
        if term not in self._ranked:
            table = self.tables[term]
            terms = [term] if term in self.design.signed_terms else self.design.effect_terms
            sizes = [name for name in ("estimate", "low", "high", "mean_change") if name in table]
            each = np.array([self.tables[one][[*sizes, "statistic"]] for one in terms])
            clearest = np.nan_to_num(np.abs(each[:, :, -1])).argmax(axis=0)
            *shown, statistic = each[clearest, np.arange(len(table))].T
            table = table.assign(
                **dict(zip(sizes, shown, strict=True)),
                term=np.array(terms, dtype=object)[clearest],
                sign=np.sign(np.where(np.isnan(shown[0]), statistic, shown[0])),
            )
            self._ranked[term] = table.dropna(subset="p_value").sort_values(
                "p_value", kind="stable"
            )
        return self._ranked[term]


class Fitted(NamedTuple):
    """A fitted model has the slopes of many series, which are not yet tested."""

    terms: dict[str, Term]
    variance: np.ndarray  # of the residuals
    freedom: np.ndarray
    unbounded: np.ndarray  # series × slopes: +1 or −1 where a hazard ratio runs off, and else 0
    ratio_p: np.ndarray  # the likelihood ratio test of such a series

    def moderated(self, trend: np.ndarray | None = None) -> "Fitted":
        """Pool the variances of a linear model. With a `trend`, the prior follows it."""
        variance, freedom = moderated_variances(self.variance, self.freedom, trend)
        terms = {name: replace(term, freedom=freedom) for name, term in self.terms.items()}
        return self._replace(terms=terms, variance=variance, freedom=freedom)


@one_blas_thread()
def effects_of(design: Design, values: np.ndarray, names: Sequence[object] | pd.Index) -> Effects:
    """Test each row of `values` on its own. It has a column for each of the design's samples."""
    return tabulated(design, tests_of(design, fit_question(design, values)), values, names)


def fit_question(design: Design, values: np.ndarray) -> Fitted:
    """Fit the model to each row, whose gaps are NaN. A few at a time keeps the memory small."""
    design, values = design.averaged, design.average(values)
    columns = design.nuisance.shape[1] + len(design.comparisons)
    if design.outcome:
        runs = spans(len(values), max(_COX_CELLS // (len(design.rows) * columns), 1))
    else:
        subjects = design.subjects if design.subject else np.zeros(len(design.rows), int)
        runs = blocks(len(values), columns + 2, subjects)
    parts = list(in_threads(lambda rows: _fit_block(design, values[rows]), runs or [slice(0)]))
    terms, *others = zip(*parts, strict=True)
    joined = {name: Term.joined([part[name] for part in terms]) for name in design.terms}
    return Fitted(joined, *map(np.concatenate, others))


def tests_of(design: Design, fitted: Fitted, least_change: float = 0) -> Tests:
    """Test each term. With a `least_change`, only larger effects than that count."""
    tests = {
        name: t_test(term, fitted.variance, least_change)
        if name in design.signed_terms
        else f_test(term, fitted.variance)
        for name, term in fitted.terms.items()
    }
    if least_change and ANY in tests:  # an F knows no sizes
        tests[ANY]["p_value"] = any_of([tests[term]["p_value"] for term in design.effect_terms])
    # A slope that runs off has a direction and a test, but no size.
    for term, side in zip(design.effect_terms, fitted.unbounded.T, strict=True):
        for name in ("estimate", "statistic"):
            tests[term][name] = np.where(side == 0, tests[term][name], np.copysign(np.inf, side))
    whole = tests[design.terms[0]]
    whole["p_value"] = np.where(np.isnan(fitted.ratio_p), whole["p_value"], fitted.ratio_p)
    return tests


def tabulated(
    design: Design, tests: Tests, values: np.ndarray, names: Sequence[object] | pd.Index
) -> Effects:
    """Make a table of each term's tests, with q-values taken within the term."""
    index, blank = pd.Index(names), np.full(len(values), np.nan)
    tables, samples = {}, (~np.isnan(values)).sum(axis=1)
    for term in design.terms:
        found = tests[term] | {"q_value": q_values(tests[term]["p_value"])}
        measures = {name: found.get(name, blank) for name in MEASURES}
        tables[term] = pd.DataFrame(measures | {"samples": samples}, index)
    return Effects(design, tables)


def q_values(p_values: np.ndarray) -> np.ndarray:
    """Apply Benjamini and Hochberg's correction to the p-values that are not NaN."""
    tested, corrected = ~np.isnan(p_values), np.full(len(p_values), np.nan)
    if tested.any():
        corrected[tested] = stats.false_discovery_control(p_values[tested].clip(0, 1))
    return corrected


def any_of(p_values: Sequence[np.ndarray]) -> np.ndarray:
    """Join several tests of each series into one of any effect, by Bonferroni's rule."""
    return np.minimum(np.fmin.reduce(p_values) * (~np.isnan(p_values)).sum(axis=0), 1)


def _fit_block(design: Design, values: np.ndarray) -> Fitted:
    tested = len(design.comparisons)
    unbounded, ratio_p = np.zeros((len(values), tested)), np.full(len(values), np.nan)
    if outcome := design.outcome:
        slopes, unbounded, ratio_p = fit_cox(
            values, outcome.time, outcome.event, design.nuisance, design.parts
        )
    elif design.model == "mixed":
        slopes = fit_mixed(values, design.matrix, tested, design.subjects)
    else:
        slopes = fit_linear(values, design.matrix, tested, design.blocks)
    contrasts = dict(zip(design.effect_terms, np.eye(tested)[:, None], strict=True))
    terms = {
        name: single_term(slopes, rows[0]) if len(rows) == 1 else joint_term(slopes, rows)
        for name, rows in (contrasts | design.joint_terms).items()
    }
    return Fitted(terms, slopes.variance, slopes.freedom, unbounded, ratio_p)
