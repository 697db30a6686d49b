import io

import numpy as np
import pandas as pd
import pytest

from bngc_dash import analyze
from bngc_dash.export.file_names import download_name, figure_stem
from bngc_dash.export.package import files
from bngc_dash.export.tables import tables_of
from bngc_dash.figures.scenes.model import Selection
from bngc_dash.figures.view import View
from tests.made_up import modules

ARMS = np.repeat(["control", "high", "low"], 20)


@pytest.fixture(scope="module")
def frame():
    frame = modules(n=60, names=["TP53", "EGFR"])[0]
    frame.loc[ARMS == "high", "EGFR"] += 5
    frame["GFAP"] = np.where(ARMS == "low", np.nan, frame["PROT30"] + np.sin(np.arange(60)))
    return frame


@pytest.fixture(scope="module")
def asked(frame):
    return analyze(frame.assign(Arm=ARMS), test="Arm", statistics="plain")


def test_a_row_has_the_gene_its_groups_and_its_tests(frame, asked):
    table = asked.tables["proteins"]
    groups = [
        f"{what} {arm}" for arm in asked.answer.design.levels for what in ("mean", "measured")
    ]
    assert list(table)[:11] == [
        "protein",
        "gene",
        "description",
        "cluster",
        "cluster_name",
        *groups,
    ]
    assert table.loc[0, ["gene", "description"]].tolist() == [
        "EGFR",
        "epidermal growth factor receptor",
    ]
    table = table.set_index("protein").loc[frame.columns]
    for arm, values in frame.groupby(ARMS):
        np.testing.assert_allclose(table[f"mean {arm}"], values.mean())
        assert table[f"measured {arm}"].tolist() == values.count().tolist()
    change = table["mean high"] - table["mean control"]
    np.testing.assert_allclose(table["estimate high vs control"], change, atol=1e-9)
    for term, rows in asked.effects.query("level == 'protein'").groupby("term"):
        np.testing.assert_array_equal(table.loc[rows["name"], f"q_value {term}"], rows["q_value"])


def test_a_tested_protein_outside_the_network_has_a_gene_and_no_cluster(asked):
    table = asked.tables["proteins"].set_index("protein")
    assert table.loc["GFAP", "gene"] == "GFAP" and pd.isna(table.loc["GFAP", "cluster"])
    said = table.loc["GFAP", ["cluster_name", "absent_from"]].tolist()
    assert said == ["(not in the network)", "low"]
    inside = asked.clusters.set_index("protein")["cluster"]
    assert table["cluster"].dropna().to_dict() == inside.to_dict()


def test_it_follows_the_comparison_on_show_and_marks_my_proteins(asked):
    table = asked.showing(term="low vs control", label=["tp53", "GFAP"]).tables["proteins"]
    assert table["p_value low vs control"].dropna().is_monotonic_increasing
    assert set(table["protein"][table["my_protein"]]) == {"TP53", "GFAP"}


def test_it_is_the_first_sheet_only_with_a_question(asked, luad):
    book = pd.ExcelFile(io.BytesIO(files(View(asked))["tables.xlsx"]()), engine="calamine")
    assert book.sheet_names[0] == "proteins"
    *_, (name, make) = tables_of(luad).items()
    assert name == "proteins" and make().shape == (len(luad.clusters), 5)


def test_each_selection_and_comparison_has_a_file_name_of_its_own(asked):
    views = [View(asked, selection=Selection(1, protein)) for protein in (None, 0, 1, 2)]
    views += [View(asked), View(asked, outsider="GFAP"), View(asked, term="low vs control")]
    assert len(set(map(figure_stem, views))) == len(views)
    assert download_name(views[1], "everything.zip") == "data-TP53.zip"
    assert {download_name(view, "edges.csv") for view in views} == {"data-edges.csv"}
