"""Let the user choose the data sets to compare or to cluster together."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from dash import Dash, Input, State, ctx, html, set_props

from bngc_dash.reference.cohorts import COHORT_NAMES
from bngc_dash.results.analysis import Analysis
from bngc_dash.results.analysis_words import changed_settings
from bngc_dash.results.several.comparison import MOST_SETS, Comparison
from bngc_dash.storage.archive import load_analysis, looks_like_analysis
from bngc_dash.storage.drafts import find_draft
from bngc_dash.storage.recent import Entry
from bngc_dash.storage.results import is_saved
from bngc_dash.storage.uploads import Upload
from bngc_dash.support.errors import naming_file
from bngc_dash.web.components import page, widgets
from bngc_dash.web.components.ids import Id
from bngc_dash.web.jobs.callbacks import submit
from bngc_dash.web.jobs.several import ComparisonRequest, ConsensusRequest
from bngc_dash.web.jobs.sources import Source, UploadSource, parse_source
from bngc_dash.web.loading.address import Address, view_of

# A choice is "cohort:CODE", "analysis:ID" or "upload:ID": a source in one string.


def picker_for(members: Sequence[Analysis], ids: Sequence[str], k: int | None = None) -> html.Div:
    """Make the form for choosing data sets, with these analyses already chosen."""
    options, chosen = {}, []
    for member, member_id in zip(members, ids, strict=True):
        if (code := member.dataset.origin.get("tcga")) and _is_usual(member):
            chosen.append(f"cohort:{code}")
        else:
            chosen.append(f"analysis:{member_id}")
            options[chosen[-1]] = ", ".join(
                [member.dataset.title, *changed_settings(vars(member.settings))]
            )
    own = [
        entry
        for entry in page.recent().entries()
        if entry.kind in ("upload", "analysis")
        and entry.name not in COHORT_NAMES.values()
        and is_saved(entry.id)
    ]
    options |= {f"analysis:{entry.id}": _listed_as(entry) for entry in own}
    options |= {f"cohort:{code}": name for code, name in COHORT_NAMES.items()}

    sets = widgets.choice(
        Id.SETS, options, chosen, multi=True, placeholder="Pick cancers or your own data"
    )
    sets_help = (
        "Matrices that you have analysed are listed too. To compare treated with control, analyse "
        "each subset first. Saved analyses keep their settings, and other files added here are "
        "read with the default choices. Add a matrix's sample sheet together with it."
    )
    clusters = widgets.number_input(Id.CLUSTER_COUNT, k, placeholder="The paper's rule")
    buttons = [
        html.Button("Compare", id=Id.RUN_COMPARISON, className="primary"),
        html.Button("Find their consensus", id=Id.RUN_CONSENSUS),
        widgets.button("Add files", "quiet", upload="compare"),
    ]
    fields = [
        widgets.field(f"Data sets (2 to {MOST_SETS})", sets, sets_help),
        widgets.field(
            "Clusters in a consensus (K)", clusters, "By default, the most that any one set has."
        ),
        html.Div(buttons, className="chips"),
    ]
    return html.Div(fields, className="stack")


def add_uploads(
    uploads: Sequence[Upload], options: list[Any] | None, chosen: list[str] | None
) -> None:
    added = [{"value": _choice(upload), "label": upload.name} for upload in uploads]
    values = [*(chosen or []), *(option["value"] for option in added)]
    set_props(Id.SETS, {"options": [*added, *(options or [])], "value": values})


def _listed_as(entry: Entry) -> str:
    return " · ".join(filter(None, [f"{entry.name} (yours)", entry.detail]))


def _choice(upload: Upload) -> str:
    if not looks_like_analysis(upload.path):
        return f"upload:{upload.id}"
    with naming_file(upload.name):
        return f"analysis:{page.keep(load_analysis(upload.path))}"


def _source(choice: str) -> Source:
    source = parse_source(dict([choice.split(":")]))
    if isinstance(source, UploadSource) and (sheet := find_draft(source.id).files.get("samples")):
        return replace(source, files={"samples": sheet})
    return source


def _is_usual(member: Analysis) -> bool:
    return not member.gene_sets and not replace(member.settings, lam=None).changed()


def register(app: Dash) -> None:
    @app.callback(
        Input(Id.RUN_COMPARISON, "n_clicks"),
        Input(Id.RUN_CONSENSUS, "n_clicks"),
        State(Id.SETS, "value"),
        State(Id.CLUSTER_COUNT, "value"),
        State(Id.ROUTE, "data"),
        State(Id.SETTLED, "data"),
        prevent_initial_call=True,
    )
    def run(
        compare: int | None,
        joint: int | None,
        chosen: list[str] | None,
        k: int | None,
        route: Address,
        settled: Address,
    ) -> None:
        sources = tuple(map(_source, chosen or []))
        if joint and ctx.triggered_id == Id.RUN_CONSENSUS:
            submit(ConsensusRequest(sources, k))
        elif compare:
            request = ComparisonRequest(sources, k)
            shown = view_of(route | settled).result if "id" in route else None
            submit(request.following(shown) if isinstance(shown, Comparison) else request)
