"""List the figures that a result has. Each is built only when asked for."""

from bngc_dash.export.kinds import exports
from bngc_dash.export.kinds.base import Plot
from bngc_dash.figures.view import View


def gallery(view: View) -> dict[str, Plot]:
    return exports(view).plots()
