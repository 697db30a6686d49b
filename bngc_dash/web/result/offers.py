"""Make the buttons that answer a doubt about a result by running it again."""

from typing import Any

from dash import html

from bngc_dash.figures.markup import button
from bngc_dash.figures.stops import Offers
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.result import Result
from bngc_dash.results.settings import MOST_SWEEPS
from bngc_dash.support.sizes import MIN_SAMPLES
from bngc_dash.web.components import widgets
from bngc_dash.web.jobs.requests import AnalysisRequest
from bngc_dash.web.jobs.sources import RevisedSource, SavedSource

_CHECK = "Check stability"


def offers(result: Result, result_id: str) -> Offers:
    """Make the buttons that stand in a stop's card and beside its warnings."""
    if not isinstance(result, Analysis):
        return Offers()
    remedies = {}
    for text, remedy in result.remedies.items():
        source = RevisedSource(result_id, remedy.added_to(result.dataset.preparation))
        remedies[text] = button(remedy.label, request=AnalysisRequest(source, {}).to_json())
    sweeps = min(10 * result.settings.sweeps, MOST_SWEEPS)
    if result.caveats.unsettled and sweeps > result.settings.sweeps:
        remedies[result.caveats.unsettled] = button(
            "Run longer", request=_change(result_id, sweeps=sweeps)
        )
    if result.caveats.atlas_warning and result.dataset.n >= MIN_SAMPLES:
        alone = _change(result_id, atlas=False)
        remedies[result.caveats.atlas_warning] = button(
            "Use this study alone", "link", request=alone
        )
    check = button(_CHECK, request=_change(result_id, stability=True))
    return Offers(check if _is_unchecked(result) else None, remedies)


def check_button(analysis: Analysis, result_id: str) -> html.Button | None:
    return change_button(_CHECK, result_id, stability=True) if _is_unchecked(analysis) else None


def change_button(label: str, result_id: str, **settings: Any) -> html.Button:
    return widgets.button(label, request=_change(result_id, **settings))


def _change(result_id: str, **settings: Any) -> Any:
    return AnalysisRequest(SavedSource(result_id), settings).to_json()


def _is_unchecked(analysis: Analysis) -> bool:
    return analysis.resampled is None and analysis.dataset.n >= MIN_SAMPLES
