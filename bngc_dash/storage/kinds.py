"""List the kinds of result that are made of several analyses, by their names in saved files."""

from bngc_dash.results.group import Group
from bngc_dash.results.several.comparison import Comparison
from bngc_dash.results.several.consensus import Consensus
from bngc_dash.results.several.preservation import Preservation
from bngc_dash.study.lesson import Lesson

GROUPS: dict[str, type[Group]] = {
    group.kind: group for group in (Comparison, Consensus, Preservation, Lesson)
}
