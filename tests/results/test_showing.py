"""What is on show belongs to the analysis: the comparison, the colouring and the labels."""

import numpy as np
import pandas as pd
import pytest

from bngc_dash import analyze, load_analysis
from bngc_dash.export.package import files
from bngc_dash.figures.view import View
from bngc_dash.results.settings import Settings
from bngc_dash.support.errors import InputError
from tests.made_up import modules

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(scope="module")
def study():
    frame = modules(n=24, names=["TP53", "ERBB2", "AKT1_S473", "AKT1_T308"])[0]
    arm = np.repeat(["ctrl", "low", "high"], 8)
    frame["GFAP"] = np.where(arm == "high", frame["TP53"] + 5, np.nan)
    return analyze(frame, samples=pd.DataFrame({"Arm": arm}, frame.index), test="Arm", sweeps=20)


@pytest.mark.parametrize(
    ("typed", "names", "unmatched"),
    [
        (["tp53"], ["TP53"], []),
        (["GFAP, HER2;nothing\n p53\tTP53"], ["GFAP", "ERBB2", "TP53"], ["nothing"]),
        (["AKT1"], ["AKT1_S473", "AKT1_T308"], []),
        (["AKT1 S473", "TP5", " ", "P04637"], ["AKT1_S473", "TP53"], ["TP5"]),
    ],
)
def test_a_list_is_matched_however_it_was_pasted(study, typed, names, unmatched):
    mine = study.showing(label=typed).my_proteins
    assert (list(mine.names), list(mine.unmatched)) == (names, unmatched)
    inside = [study.dataset.proteins[index] for index in mine.in_network]
    assert inside == [name for name in names if name != "GFAP"]


def test_too_long_a_list_is_refused():
    with pytest.raises(InputError, match="At most 100"):
        Settings(label=[f"G{k}" for k in range(101)])


def test_the_saved_analysis_keeps_what_was_on_show(study, tmp_path):
    view = View(study.showing(label=["TP53", "nothing"]), term="high vs ctrl", colour="cluster")
    (tmp_path / "saved.bngc").write_bytes(files(view)["analysis.bngc"]())
    again = View(load_analysis(tmp_path / "saved.bngc"))
    assert (again.shown_term, again.shown_colour, again.marked) == ("high vs ctrl", "cluster", (0,))
    assert any("“nothing”" in text for text in again.result.warnings)
    assert (View(study).shown_term, View(study).shown_colour) == ("any", "effect")
