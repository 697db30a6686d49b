"""Show a question's design as a small table, for a biologist to check at a glance."""

from dash import html

from bngc_dash.preparing.dataset import Dataset
from bngc_dash.samples.design import Design
from bngc_dash.samples.outline_words import group_counts, outline
from bngc_dash.support.wording import shorten

_MOST_GROUPS = 12  # more would not fit on a line


def design_table(design: Design, dataset: Dataset) -> html.Div:
    """Put the outline beside each group's counts of subjects and samples."""
    parts: list[html.Strong | html.Table] = [html.Strong(outline(design, dataset))]
    if 0 < len(design.groups) <= _MOST_GROUPS:
        names = [html.Th(shorten(name, 22), title=name, scope="col") for name in design.groups]
        rows = [
            html.Tr([html.Th(noun.capitalize(), scope="row"), *(html.Td(n) for n in counts)])
            for noun, counts in group_counts(design).items()
        ]
        parts.append(html.Table([html.Thead(html.Tr([html.Td(), *names])), html.Tbody(rows)]))
    return html.Div(parts, className="design-table")
