"""List the findings on the Answer tab, each as a button that opens it."""

from typing import Any

from dash import html

from bngc_dash.figures.answer.plotted import finding_place
from bngc_dash.figures.answer.sparkline import series_span, sparkline
from bngc_dash.figures.view import View
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.effect_words import ARROWS, finding_detail, written_change
from bngc_dash.results.findings.choice import Findings
from bngc_dash.results.findings.finding import Finding
from bngc_dash.support.wording import written_p
from bngc_dash.web.components import widgets

_MOST = 30
_NONE = (
    "Nothing responds clearly enough to be a finding. The table below has every test, "
    "the nearest first."
)


def finding_list(view: View[Analysis]) -> list[Any]:
    findings = view.result.findings
    assert findings
    saves = widgets.save_buttons("the findings", "findings")
    head = html.Div([html.H2("Findings"), *saves], className="card-head")
    if not (found := findings.of(view.shown_term)):
        return [head, widgets.note(_NONE)]
    span = series_span(findings.answer.design)
    size = "log HR" if findings.answer.design.outcome else "change"
    columns = [html.Span(), html.Span(), html.Span(span), html.Span(size), html.Span("q")]
    rows = [_row(view, findings, finding, bool(span)) for finding in found[:_MOST]]
    if found[_MOST:]:
        rows.append(widgets.note(f"The table below has all {len(found):,}."))
    return [head, html.Small(columns, className="finding-row"), html.Div(rows, className="scrolls")]


def _row(view: View, findings: Findings, finding: Finding, is_series: bool) -> Any:
    place = finding_place(finding)
    detail = finding_detail(findings, finding, with_term=finding.term != view.shown_term)
    line = html.Img(src=sparkline(findings, finding), alt="") if is_series else html.Span()
    parts = [
        html.B(ARROWS[finding.direction], className=finding.direction),
        html.Span([html.B(finding.name), html.Small(detail)]),
        line,
        html.Span(written_change(finding.estimate)),
        html.Small(written_p(finding.q_value)),
    ]
    is_open = place in ({"finding": view.finding}, {"cluster": view.selection.cluster})
    state = {"aria-pressed": str(is_open).lower(), "title": f"{finding.name}\n{detail}"}
    return widgets.button(parts, "finding-row", props=state, select=place)
