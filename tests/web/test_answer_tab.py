"""The Answer tab: every row opens what it names, one comparison is on show, and jobs answer."""

import re
import time
from concurrent.futures import ThreadPoolExecutor
from urllib.parse import parse_qsl

import numpy as np
import pandas as pd
import pytest
from dash import html
from playwright.sync_api import expect

from bngc_dash import analyze, load_analysis
from bngc_dash.figures.answer.sparkline import series_means
from bngc_dash.figures.cards import card
from bngc_dash.samples import answer, effort, pathways
from bngc_dash.samples.question import Question, question_text
from bngc_dash.storage.answers import needs_job
from bngc_dash.storage.home import new_id
from bngc_dash.storage.results import save_result
from bngc_dash.storage.tables import find_table
from bngc_dash.web.components.grid import grid
from bngc_dash.web.jobs import tasks
from bngc_dash.web.jobs.questions import QuestionRequest
from bngc_dash.web.loading.address import view_of
from bngc_dash.web.result.answer_table import table_card
from bngc_dash.web.result.showing import baselines
from tests.made_up import modules
from tests.web.test_agreement import words

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")

INTERFERON = ["IFIT1", "IFIT2", "IFIT3", "ISG15", "MX1", "OAS1", "OAS2", "RSAD2"]
STEP = np.repeat([0, 1, 2], 12)


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    """The interferon proteins rise by 3 at each time, and BAIT appears only at the last."""
    frame = modules(n=36, k=8, noise=0.4, names=INTERFERON)[0]
    frame[INTERFERON] += 3.0 * STEP[:, None]
    frame["BAIT"] = (frame["PROT20"] + frame["PROT30"]).where(STEP == 2)
    sheet = pd.DataFrame({"Time": np.array(["0 h", "2 h", "8 h"])[STEP]}, frame.index)
    sets = tmp_path_factory.mktemp("sets") / "mine.gmt"
    sets.write_text("\t".join(["Antiviral", "", *INTERFERON]) + "\nQuiet\t\tPROT9\tPROT17\tPROT25")
    return analyze(frame, samples=sheet, test="Time", gene_sets=sets, sweeps=40)


@pytest.fixture
def saved(course):
    save_result(course, result_id := new_id())
    return result_id


def rows_of(analysis, table):
    parts = html.Div(table_card(analysis, table))._traverse()
    (holder,) = (part for part in parts if hasattr(part, "data-table"))
    return find_table(getattr(holder, "data-table"))


@pytest.mark.parametrize("table", ["findings", "pathways", "clusters", "proteins"])
def test_a_row_opens_a_card_with_its_name_and_its_q_value(course, saved, table):
    rows = rows_of(course.showing(term="8 h vs 0 h"), table)
    assert len(rows)
    for place, row in rows.head(10).iterrows():
        address = dict(parse_qsl(place.partition("#")[0]), id=saved, term="8 h vs 0 h")
        said = words(card(view_of(address)))
        assert row.get("name", row.iloc[0]) in said
        assert float(re.search(r"q = ([\d.e-]+\d)", said)[1]) == pytest.approx(row["q_value"], 0.05)


def test_a_protein_outside_the_network_opens_and_says_where_it_was_seen(course, saved):
    rows = rows_of(course, "proteins")
    (place,) = rows.index[rows["protein"] == "BAIT"]
    said = words(card(view_of(dict(parse_qsl(place), id=saved))))
    assert "not in the network, as it is missing in 67% of the samples" in said
    assert "0 of 12 in 0 h, 0 of 12 in 2 h, 12 of 12 in 8 h" in said


def test_a_table_with_no_rows_can_be_shown():
    made = grid(pd.DataFrame({"name": pd.array([], "str")}))
    assert [part.rowData for part in made._traverse() if hasattr(part, "rowData")] == [[]]


def test_a_findings_profile_is_its_members_mean_in_each_group(course):
    (finding,) = (one for one in course.findings.of() if one.name == "Antiviral")
    means = course.dataset.values[INTERFERON].mean(axis=1).groupby(STEP).mean()
    np.testing.assert_allclose(series_means(course.findings, finding)[0], means - means.mean())


def test_every_pair_of_groups_is_on_offer(course):
    offered = {"2 h vs 0 h": "0 h", "8 h vs 0 h": "0 h", "8 h vs 2 h": "2 h"}
    assert baselines(course.answer.design) == offered


def test_the_server_shows_a_jobs_answer_without_testing_again(course, saved, monkeypatch):
    asked = course.with_question(Question("Time", baseline="2 h"))
    expected = asked.headline, asked.answer.ranked("protein")
    assert not needs_job(saved, asked)
    monkeypatch.setattr(effort, "SLOW_SECONDS", 0)
    assert needs_job(saved, asked)
    with monkeypatch.context() as worker:  # which shares no memory with the server
        worker.setattr("bngc_dash.web.jobs.questions.load", lambda *_: course)
        tasks.carry_out(QuestionRequest.of(saved, asked, {}).to_json(), new_id())
    assert not needs_job(saved, asked)
    for module in answer, pathways:
        monkeypatch.setattr(module, "fit_question", lambda *_: pytest.fail("tested again"))
    shown = view_of({"id": saved, "ask": question_text(asked.question)}).result
    assert shown.headline == expected[0]
    pd.testing.assert_frame_equal(shown.answer.ranked("protein"), expected[1])


def test_requests_that_come_together_answer_a_question_once(saved, monkeypatch):
    asked, levelling_of = [], answer.levelling_of

    def slowly(*arguments):
        asked.append(arguments)
        time.sleep(0.2)  # so that the others come meanwhile
        return levelling_of(*arguments)

    monkeypatch.setattr(answer, "levelling_of", slowly)
    address = {"id": saved, "ask": question_text(Question("Time", baseline="8 h"))}
    with ThreadPoolExecutor(4) as pool:
        views = list(pool.map(view_of, [address] * 4))
    assert len(asked) == 1 and all(view.result is views[0].result for view in views)


def test_from_a_finding_to_a_labelled_figure_of_any_comparison(user, course, tmp_path):
    course.save(tmp_path / "course.bngc")
    user.upload(tmp_path / "course.bngc")
    user.page.locator("button.finding-row", has_text="Antiviral").click()
    user.expects("#details", "8 up, at p < 0.05")
    user.expects("#volcano", "Antiviral")

    user.choose("term", "8 h vs 2 h")
    user.expects("#headline", "Higher in 8 h than in 2 h")
    user.expects("#volcano", "8 h vs 2 h")
    user.menu("My proteins")
    user.page.fill("#label-text", "mx1\nbait, nothing")
    user.press("Label these")
    user.expects("#doubts", "no protein here matches “nothing”")
    user.expects("#by-group", "My proteins")
    user.page.locator("#by-group h2").evaluate("title => title.append(' and more'.repeat(20))")
    assert user.page.evaluate("document.documentElement.scrollWidth <= innerWidth")
    expect(user.page.locator("#volcano .annotation", has_text="BAIT")).to_have_count(1)

    user.page.fill("#min-change", "20")
    user.page.keyboard.press("Enter")
    user.page.wait_for_url("**min_change**")
    again = load_analysis(user.download("The analysis, to reopen here").path())
    assert (again.shown_term, again.question.min_change) == ("8 h vs 2 h", 20)
    assert again.my_proteins.names == ("MX1", "BAIT")
