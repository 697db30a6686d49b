from bngc_dash.figures import theme
from bngc_dash.figures.closeups import member_figure
from bngc_dash.figures.matrices import adjacency_figure


def lowest_colour(figure):
    cells = next(trace for trace in figure["data"] if trace.get("colorscale") == theme.DIVERGING)
    return cells["colorscale"][-1 if cells.get("reversescale") else 0][1]


def test_a_negative_correlation_is_red_on_the_card_as_in_the_matrix(luad, example):
    assert lowest_colour(member_figure(luad, 1)) == theme.NEGATIVE
    assert lowest_colour(adjacency_figure(luad.partition)) == theme.NEGATIVE
    assert lowest_colour(member_figure(example, 1)) != theme.NEGATIVE  # values: red is high
