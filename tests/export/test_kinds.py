import json
import re
from dataclasses import dataclass

import pandas as pd

from bngc_dash.export import kinds
from bngc_dash.export.kinds.base import Exports
from bngc_dash.export.package import files
from bngc_dash.figures.gallery import GALLERIES
from bngc_dash.figures.gallery.plot import Plot
from bngc_dash.figures.spectrum import eigenvalue_figure
from bngc_dash.results.group import Group
from bngc_dash.storage.home import new_id
from bngc_dash.storage.kinds import GROUPS
from bngc_dash.storage.results import save_result
from bngc_dash.storage.tables import find_table
from bngc_dash.web.components import page
from bngc_dash.web.loading.loaded import view_of
from bngc_dash.web.screens import screen_of


@dataclass(frozen=True, eq=False)
class Tally(Group):
    kind, title, headline, warnings = "tally", "A tally", "They were counted.", ("Count again.",)

    members: tuple
    total: int

    @property
    def analyses(self):
        return self.members

    def pack(self):
        return {"total": self.total}, {}

    @classmethod
    def unpack(cls, analyses, facts, arrays):
        return cls(analyses, facts["total"])


class TallyExports(Exports):
    def tables(self):
        return {"totals": lambda: pd.DataFrame({"total": [self.result.total]})}


def tally_plots(view):
    return {"first": Plot("The first", lambda: eigenvalue_figure(view.result.members[0]))}


def test_a_new_kind_is_saved_exported_and_shown_with_a_line_in_three_tables(example, monkeypatch):
    monkeypatch.setitem(kinds.KINDS, "tally", TallyExports)
    monkeypatch.setitem(GALLERIES, "tally", tally_plots)
    monkeypatch.setitem(GROUPS, "tally", Tally)
    monkeypatch.setattr(page, "recent", lambda: page.Recent("a browser"))
    route = {"id": new_id()}
    save_result(Tally((example, example), 4321), route["id"])
    view = view_of(route | {"lambda": "2"})
    made = {name: make() for name, make in files(view).items()}
    assert made["totals.csv"].split() == [b"total", b"4321"]
    assert b"They were counted." in made["report.html"]
    assert len(json.loads(made["summary.json"])["datasets"]) == 2
    screen = screen_of(view)
    shown = str([screen.layout(view, route, route), screen.tab_body(view, None, route["id"])])
    assert all(text in shown for text in ("A tally", "Count again.", "The first"))
    (table_id,) = re.findall(r"data-table'?[=:] ?'(\w+)'", shown)
    assert find_table(table_id)["total"].tolist() == [4321]
