from bngc_dash.figures import theme
from bngc_dash.figures.closeups import member_figure
from bngc_dash.figures.matrices import adjacency_figure


def test_red_is_high_in_every_heatmap(luad, example):
    for figure in (
        member_figure(luad, 1),
        member_figure(example, 1),
        adjacency_figure(luad.partition),
    ):
        cells = next(trace for trace in figure["data"] if trace["type"] == "heatmap")
        assert cells["colorscale"][-1][1] == theme.HIGHER and not cells.get("reversescale")
