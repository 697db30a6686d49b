"""What moves on the screen of an analysis or a consensus."""

from typing import Any

from dash import Dash, Input, Output, State, ctx, no_update

from bngc_dash import narrative
from bngc_dash.analysis import Analysis
from bngc_dash.consensus import Consensus
from bngc_dash.figures.network import placement_data
from bngc_dash.figures.pathways import pathway_figure
from bngc_dash.figures.placement import strongest_edges
from bngc_dash.web.ids import Id
from bngc_dash.web.jobs.callbacks import submit
from bngc_dash.web.loaded import view_at_step, view_of
from bngc_dash.web.parts import script
from bngc_dash.web.result.details import details, selected
from bngc_dash.web.result.panels import change_request

Address = dict[str, str]
_SETTINGS = (Id.PRESET, Id.METHOD, Id.LAPLACIAN, Id.DIMENSION, Id.SWEEPS, Id.SEED)


def register(app: Dash) -> None:
    _register_scripts(app)

    @app.callback(
        Output(Id.HEATMAP, "figure"),
        Output(Id.HEADLINE, "children"),
        Output(Id.TRUST_LINE, "children"),
        Output(Id.DETAILS, "children"),
        Output(Id.DETAILS, "hidden"),
        Output(Id.SIDE_PLOT, "hidden"),
        Input(Id.STEP, "data"),
        Input(Id.SELECTION, "data"),
        State(Id.SHOWN, "data"),
    )
    def follow_slider(step: int, selection: Address, shown: Address) -> tuple[Any, ...]:
        result = view_at_step(shown, step).result
        assert isinstance(result, Analysis | Consensus)
        protein, cluster = selected(result.findings, selection)
        checked = result.findings.stability is not None
        return (
            pathway_figure(result.findings, cluster),
            narrative.headline(result),
            narrative.stability_sentence(result)
            if isinstance(result, Analysis) and checked
            else "",
            cluster and details(result.findings, protein, cluster),
            cluster is None,
            cluster is not None,
        )

    @app.callback(
        Output(Id.PLACEMENT, "data"),
        Output(Id.LINKS, "data"),
        Input(Id.SETTLED, "data"),
        Input(Id.EDGES, "data"),
        Input(Id.SHOWN, "data"),
        State(Id.LINKS, "modified_timestamp"),
    )
    def arrange(
        settled: Address, edges: Address, shown: Address, sent: int | None
    ) -> tuple[Any, Any]:
        view = view_of(shown | settled | edges)
        result = view.result
        assert isinstance(result, Analysis | Consensus)
        step = result.step if isinstance(result, Analysis) else 0
        same_links = (sent or 0) > 0 and list(ctx.triggered_prop_ids.values()) == [Id.SETTLED]
        links = (
            no_update if same_links else strongest_edges(result.findings, view.edges_per_protein)
        )
        return placement_data(view.placement) | {"step": step}, links

    @app.callback(
        Input(Id.APPLY, "n_clicks"),
        State(Id.SHOWN, "data"),
        State(Id.STEP, "data"),
        *(State(control, "value") for control in _SETTINGS),
        prevent_initial_call=True,
    )
    def apply_settings(clicks: int | None, shown: Address, step: int, *values: Any) -> None:
        if clicks:
            now = view_at_step(shown, step).result
            assert isinstance(now, Analysis)
            settings = dict(zip(map(str, _SETTINGS), values, strict=True))
            # Each preset has its own scale for λ.
            lam = now.lam if settings["preset"] == now.settings.preset else None
            submit(change_request(shown["id"], **settings, lam=lam, stability=False))


def _register_scripts(app: Dash) -> None:
    app.clientside_callback(
        script("drawNetwork"),
        Output(Id.NETWORK, "elements"),
        Input(Id.STEP, "data"),
        Input(Id.SELECTION, "data"),
        Input(Id.PLACEMENT, "data"),
        Input(Id.LINKS, "data"),
        State(Id.NODES, "data"),
    )
    for name, source in {
        "findProtein": Input(Id.SEARCH, "value"),
        "chooseEdges": Input(Id.EDGE_COUNT, "value"),
        "clickHeatmap": Input(Id.HEATMAP, "clickData"),
        "pickRow": Input(Id.CLUSTER_TABLE, "cellClicked"),
    }.items():
        app.clientside_callback(script(name), source, prevent_initial_call=True)
    app.clientside_callback(
        script("markRow"),
        Output(Id.CLUSTER_TABLE, "selectedRows"),
        Input(Id.SELECTION, "data"),
        Input(Id.CLUSTER_TABLE, "rowData"),
        State(Id.NODES, "data"),
        State(Id.STEP, "data"),
    )
