"""List what each kind of result is handed over as: its tables, its files and its texts."""

from bngc_dash.export.kinds.analysis import AnalysisExports
from bngc_dash.export.kinds.base import Exports
from bngc_dash.export.kinds.comparison import ComparisonExports
from bngc_dash.export.kinds.consensus import ConsensusExports
from bngc_dash.export.kinds.lesson import LessonExports
from bngc_dash.export.kinds.preservation import PreservationExports
from bngc_dash.figures.view import View

KINDS: dict[str, type[Exports]] = {
    "analysis": AnalysisExports,
    "comparison": ComparisonExports,
    "consensus": ConsensusExports,
    "preservation": PreservationExports,
    "lesson": LessonExports,
}


def exports(view: View) -> Exports:
    return KINDS[view.result.kind](view)
