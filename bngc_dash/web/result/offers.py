"""Make the buttons that answer a doubt about a result by running it again."""

from collections.abc import Callable
from typing import Any, NamedTuple

from dash import html

from bngc_dash.results.analysis import Analysis
from bngc_dash.results.result import Result
from bngc_dash.results.settings import MOST_SWEEPS
from bngc_dash.support.sizes import MIN_SAMPLES
from bngc_dash.web.components import widgets
from bngc_dash.web.jobs.requests import AnalysisRequest
from bngc_dash.web.jobs.sources import RevisedSource, SavedSource


class Offers(NamedTuple):
    check: html.Button | None  # of stability, if that is still to be done
    remedies: dict[str, Any]  # by the warning that each answers


def offers(result: Result, result_id: str) -> Offers:
    make = _KINDS.get(result.kind)
    return make(result, result_id) if make else Offers(None, {})


def change_button(label: str, result_id: str, **settings: Any) -> html.Button:
    return widgets.button(
        label, request=AnalysisRequest(SavedSource(result_id), settings).to_json()
    )


def _of_analysis(analysis: Analysis, result_id: str) -> Offers:
    remedies = {}
    for text, remedy in analysis.remedies.items():
        source = RevisedSource(result_id, remedy.added_to(analysis.dataset.preparation))
        remedies[text] = widgets.button(remedy.label, request=AnalysisRequest(source, {}).to_json())
    sweeps = min(10 * analysis.settings.sweeps, MOST_SWEEPS)
    if sweeps > analysis.settings.sweeps:
        remedies[analysis.unsettled] = change_button("Run longer", result_id, sweeps=sweeps)
    if analysis.dataset.n < MIN_SAMPLES:
        return Offers(None, remedies)
    if analysis.atlas_warning:
        alone = change_button("Use this study alone", result_id, atlas=False)
        remedies[analysis.atlas_warning] = alone
    check = change_button("Check stability", result_id, stability=True)
    return Offers(check if analysis.resampled is None else None, remedies)


_KINDS: dict[str, Callable[[Any, str], Offers]] = {"analysis": _of_analysis}
