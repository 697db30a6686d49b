import json
from dataclasses import dataclass

import pandas as pd

from bngc_dash.export.package import files
from bngc_dash.export.tables import TABLES
from bngc_dash.figures.gallery import GALLERIES
from bngc_dash.figures.gallery.plot import Plot
from bngc_dash.figures.spectrum import eigenvalue_figure
from bngc_dash.results.group import Group
from bngc_dash.storage.home import new_id
from bngc_dash.storage.kinds import GROUPS
from bngc_dash.storage.results import save_result
from bngc_dash.web.loading.address import view_of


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


def tally_tables(tally):
    return {"totals": lambda: pd.DataFrame({"total": [tally.total]})}


def tally_plots(view):
    return {"first": Plot("The first", lambda: eigenvalue_figure(view.result.members[0]))}


def test_a_new_kind_is_saved_and_exported_with_a_line_in_three_tables(example, monkeypatch):
    monkeypatch.setitem(TABLES, "tally", tally_tables)
    monkeypatch.setitem(GALLERIES, "tally", tally_plots)
    monkeypatch.setitem(GROUPS, "tally", Tally)
    route = {"id": new_id()}
    save_result(Tally((example, example), 4321), route["id"])
    view = view_of(route | {"lambda": "2"})
    made = {name: make() for name, make in files(view).items()}
    assert made["totals.csv"].split() == [b"total", b"4321"]
    said = b"A tally", b"They were counted.", b"Count again.", b"The first"
    assert all(text in made["report.html"] for text in said)
    assert len(json.loads(made["summary.json"])["datasets"]) == 2
